"""FMECA and FMEDA worksheets as workbooks for a customer, which fieldrel reads back as they were."""

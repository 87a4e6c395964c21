"""Results as documents: PDF and workbook."""

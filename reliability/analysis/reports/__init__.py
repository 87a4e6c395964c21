"""What a customer is shown, and the record of what was issued.

Documents and the meeting-room view are drawn from a dossier and never from the workspace, so they can't
show what `confidentiality` kept out of it.
"""

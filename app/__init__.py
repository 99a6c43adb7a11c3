"""What users touch: file formats, the HTTP API and the command line."""

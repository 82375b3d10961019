"""Reading text, spans and diagnostics."""

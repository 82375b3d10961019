"""TMSL, a structured language whose result is the final tape."""

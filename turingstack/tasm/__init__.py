"""TASM: instruction table, text form and reference interpreter."""

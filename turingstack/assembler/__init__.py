"""Expands TASM into the rules of a one-tape machine."""

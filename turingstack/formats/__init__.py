"""Readers and writers of machine files."""

"""The rules of each instruction family."""

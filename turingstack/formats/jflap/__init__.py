"""JFLAP 4 to 7: Turing machines in `.jff` files."""

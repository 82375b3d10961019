"""A compiler stack for Turing machines."""

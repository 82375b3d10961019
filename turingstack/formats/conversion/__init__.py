"""Fitting a machine to what a format can say, without changing what it does."""

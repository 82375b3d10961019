"""The machine model and its transformations."""

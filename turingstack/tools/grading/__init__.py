"""Grading many machines against cases. See `docs/grading.md`."""

"""Grading, profiles, pictures and the debugger."""

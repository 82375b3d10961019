"""Space-time diagrams: the tape from left to right, and time downwards."""

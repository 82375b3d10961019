"""The C compiler's front end and library."""

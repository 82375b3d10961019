"""Splinter, a typed language over integer streams: parser, checker, and lowering to the IR."""

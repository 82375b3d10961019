"""Turing's Assembler, a notation of six commands for machines whose tape has a left end."""

"""Checks a syntax tree against C's rules and builds the typed tree.

Expressions, statements, declarations and type names contain one another, so their modules call one another.
An error abandons its statement or declaration, and checking goes on with the next.
"""

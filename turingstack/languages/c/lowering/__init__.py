"""Lowers the typed tree to the IR.

A value is a tuple of words: none for `void`, two for `long long` and `double` with the low word first, else one.
Narrow integers are kept extended, floating-point numbers are bit patterns, and a struct or union is its address.
A caller passes a struct as the address of a copy, and gives the address for a struct result as a first argument.
It stores the arguments that match a `...` in a buffer, whose address is the last argument.
"""

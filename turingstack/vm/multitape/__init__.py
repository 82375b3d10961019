"""Direct runs of what the kernel cannot take: machines with several tapes, and nondeterministic ones."""

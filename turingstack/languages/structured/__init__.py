"""What TMSL and TMLanguage share: the syntax tree, rows of rules, and the way from a machine back to a program."""

input: 1111111111111111111111
blank: ' '
start state: a
table:
  a:

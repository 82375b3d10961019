input: 0011
blank: ' '
start state: a
table:
  a:

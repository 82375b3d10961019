input: 0
blank: ' '
start state: a
table:
  a:

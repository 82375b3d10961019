input: 1.10
blank: ' '
start state: a
table:
  a:

input: 1:30
blank: ' '
start state: a
table:
  a:

input: +1
blank: ' '
start state: a
table:
  a:

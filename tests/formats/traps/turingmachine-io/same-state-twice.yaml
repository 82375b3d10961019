blank: ' '
start state: a
table:
  a:
  a:

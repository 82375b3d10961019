blank: ' '
start state: a
table:
  a:
    0: {r: a}

blank: ' '
start state: a
table:
  a:
    0: {write:1, R}

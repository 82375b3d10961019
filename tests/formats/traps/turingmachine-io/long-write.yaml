blank: ' '
start state: a
table:
  a:
    0: {write: xy, R}

blank: ' '
start state: a
table:
  a:
    0: {L, R}

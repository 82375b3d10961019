blank: ' '
start state: a
table:
  a:
    [0, 1, p]: {write: x, R}
    1: {write: y, R}
    p: {write: z, R}

blank: ' '
start state: a
table:
  a:
    0: R
    1: {R}
    2: {R: }
    3: {write: x, R}
    4: {write: y, L: b}
  b:

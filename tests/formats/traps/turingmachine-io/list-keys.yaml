blank: ' '
start state: a
table:
  a:
    [0, 1]: R
    '2,3': R
    4,5: R
    ' ': {write: x, L: b}
  b:

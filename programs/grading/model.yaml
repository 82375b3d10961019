# Accepts some 0s followed by as many 1s. It crosses off the first 0 and the first 1 until none is left.
blank: ' '
start state: next
table:
  next:
    0: {write: X, R: seek}
    Y: {R: check}
    ' ': {R: accept}
  seek:
    [0, Y]: R
    1: {write: Y, L: back}
  back:
    [0, Y]: L
    X: {R: next}
  check:
    Y: R
    ' ': {R: accept}
  accept:

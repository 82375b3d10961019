input: '1001'
blank: 0
start state: a
final state: b
table:
  a:
    1: R
    0: {write: 1, R: b}
  b:

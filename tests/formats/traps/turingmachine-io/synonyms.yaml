blank: ' '
start state: a
synonyms:
  on: R
  stop: {write: x, L: b}
table:
  a:
    0: on
    1: stop
  b:

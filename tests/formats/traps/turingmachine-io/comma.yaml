blank: ' '
start state: a
table:
  a:
    ',': {write: ;, R: b}
  b:
    [x, ',']: R

blank: ' '
start state: a
table:
  a:
    [0, 1]: R
    '0,1': L

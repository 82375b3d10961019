blank: ' '
start state: a
table:
  a:
    '0, 1': R

blank: ' '
start state: a
table:
  a:
    *: R

blank: ' '
start state: a
table:
  a:
    [+, =, ., $, _, <, /]: R

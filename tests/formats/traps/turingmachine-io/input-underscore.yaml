input: 1_0
blank: ' '
start state: a
table:
  a:
    _: R

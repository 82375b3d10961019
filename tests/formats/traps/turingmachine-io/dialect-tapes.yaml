tapes: 2
blank: ' '
start state: a
table:
  a:
    '00': 1R 2R

blank: ' '
start state: a
synonyms:
  L: R
table:
  a:

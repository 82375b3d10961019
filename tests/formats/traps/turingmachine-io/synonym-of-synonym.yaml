blank: ' '
start state: a
synonyms:
  one: R
  two: one
table:
  a:

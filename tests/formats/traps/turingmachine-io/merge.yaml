blank: ' '
start state: a
table:
  a: &shared
    0: R
    1: {R: b}
  b:
    1: {write: x, R}
    <<: *shared

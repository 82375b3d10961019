name: flip
source code: |-
  input: '0'
  blank: ' '
  start state: a
  table:
    a:
      0: {write: 1, R}
positions:
  a: {x: 1, y: 2, fixed: false}
editor contents: 'blank:'

blank: ' '
start state: on
table:
  on:
    y: {write: n, R: no}
  no:
    n: {write: =, R: yes}
  yes:

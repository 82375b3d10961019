blank: ' '
start state: a
table:
  a:
    ~: {write: x, R: null}

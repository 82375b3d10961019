cases:
  - {name: empty, input: "", verdict: accept}
  - {name: leading zeros, input: 0011, verdict: accept, tape: 0011}
  - {name: odd, input: 010, verdict: reject}

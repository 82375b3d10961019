name: flip
source code: "input: '0'\r\nblank: ' '\r\nstart state: a\r\ntable:\r\n  a:\r\n    0: {write: 1, R}\r\n"

module:
  name: cascade
  description: Has no rule of its own. It joins two instances of the FIR filter into a steeper one.
  real_encoding: {kind: fixed_point, signed: true, width: 16, frac_bits: 8}

imports:
  - {module: ../basics/fir.yaml, as: first, connections: {x: x}}
  - {module: ../basics/fir.yaml, as: second, connections: {x: first.y, y: y}}

cells:
  - id: 1
    contents: [x = 0, y = 0]
    input: [x]
    output: [y]

verification:
  environment:
    x: {range: [-50, 50]}

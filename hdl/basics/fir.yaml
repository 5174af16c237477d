module:
  name: fir
  description: A low-pass FIR filter of five taps, which add up to 1.
  zero_reset_mode: true
  real_encoding: {kind: fixed_point, signed: true, width: 16, frac_bits: 8}

cells:
  - id: 1
    contents: [x = 0, y = 0]
    input: [x]
    output: [y]
  - id: delays
    contents: [x1 = 0, x2 = 0, x3 = 0, x4 = 0]

rules:
  - x -> x1
  - x1 -> x2
  - x2 -> x3
  - x3 -> x4
  - 0.09375 * (x + x4) + 0.25 * (x1 + x3) + 0.3125 * x2 -> y

verification:
  environment:
    x: {range: [-50, 50]}

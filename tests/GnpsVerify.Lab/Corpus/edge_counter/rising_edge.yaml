# Raises `rise` for one cycle after `line` goes from 0 to 1.
module:
  name: rising_edge
  real_encoding: {kind: fixed_point, signed: false, width: 1, frac_bits: 0}
  reset: {name: rst, active_high: true, synchronous: false}
  top_ports:
    - {name: line, dir: input, kind: logic, width: 1}
    - {name: rise, dir: output, kind: logic, width: 1}
cells:
  - contents: [line = 0, previous = 0, rise = 0]
    input: [line]
    output: [rise]
rules:
  - previous * 0 + line -> previous
  - rise * 0 -> rise
  - line == 1 && previous == 0 | 1 -> rise

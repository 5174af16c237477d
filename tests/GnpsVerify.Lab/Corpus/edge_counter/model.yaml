# Counts the rising edges of `button` from 0 to 9 and round again. `clear` outranks an edge.
module:
  name: edge_counter
  real_encoding: {kind: fixed_point, signed: false, width: 4, frac_bits: 0}
  reset: {name: rst, active_high: true, synchronous: false}
  top_ports:
    - {name: button, dir: input, kind: logic, width: 1}
    - {name: clear, dir: input, kind: logic, width: 1}
    - {name: digit, dir: output, kind: logic, width: 4}
imports:
  - {module: rising_edge.yaml, as: finder, connections: {line: button}}
cells:
  - contents: [button = 0, clear = 0, digit = 0]
    input: [button, clear]
    output: [digit]
rules:
  - clear == 1 | digit * 0 -> digit
  - clear == 0 && finder.rise == 1 && digit == 9 | digit * 0 -> digit
  - clear == 0 && finder.rise == 1 && digit != 9 | digit + 1 -> digit

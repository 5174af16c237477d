# An 8-bit up/down counter that wraps. A load outranks counting.
module:
  name: counter
  real_encoding: {kind: fixed_point, signed: false, width: 8, frac_bits: 0}
  reset: {name: rst, active_high: true, synchronous: false}
  top_ports:
    - {name: load, dir: input, kind: logic, width: 1}
    - {name: up, dir: input, kind: logic, width: 1}
    - {name: down, dir: input, kind: logic, width: 1}
    - {name: data, dir: input, kind: logic, width: 8}
    - {name: count, dir: output, kind: logic, width: 8}
cells:
  - contents: [load = 0, up = 0, down = 0, data = 0, count = 0]
    input: [load, up, down, data]
    output: [count]
rules:
  - load == 1 | count * 0 + data -> count
  - load == 0 && up == 1 && down == 0 | count + 1 -> count
  - load == 0 && up == 0 && down == 1 | count - 1 -> count

# A registered table of six entries. Addresses 6 and 7 give 0.
module:
  name: lookup
  real_encoding: {kind: fixed_point, signed: false, width: 8, frac_bits: 0}
  reset: {name: rst, active_high: true, synchronous: true}
  top_ports:
    - {name: addr, dir: input, kind: logic, width: 3}
    - {name: value, dir: output, kind: logic, width: 8}
cells:
  - contents: [addr = 0, value = 0]
    input: [addr]
    output: [value]
rules:
  - value * 0 -> value
  - addr == 0 | 0x11 -> value
  - addr == 1 | 0x2C -> value
  - addr == 2 | 0x47 -> value
  - addr == 3 | 0x80 -> value
  - addr == 4 | 0xB9 -> value
  - addr == 5 | 0xF2 -> value

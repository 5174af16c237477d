# Adds a signed sample on every cycle, and saturates at the ends of 8 bits. `clear` outranks the sum.
module:
  name: accumulator
  real_encoding: {kind: fixed_point, signed: true, width: 9, frac_bits: 0}
  reset: {name: rst, active_high: true, synchronous: false}
  top_ports:
    - {name: clear, dir: input, kind: logic, width: 1}
    - {name: sample, dir: input, kind: logic, width: 6, signed: true}
    - {name: total, dir: output, kind: logic, width: 8, signed: true}
constants: {LOWEST: -128, HIGHEST: 127}
cells:
  - contents: [clear = 0, sample = 0, total = 0]
    input: [clear, sample]
    output: [total]
rules:
  - total * 0 -> total
  - clear == 0 && total + sample > HIGHEST | HIGHEST -> total
  - clear == 0 && total + sample < LOWEST | LOWEST -> total
  - clear == 0 && total + sample >= LOWEST && total + sample <= HIGHEST | total + sample -> total

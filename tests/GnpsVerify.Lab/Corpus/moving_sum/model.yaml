# The sum of the last three valid samples. Nothing moves while `valid` is low.
module:
  name: moving_sum
  real_encoding: {kind: fixed_point, signed: false, width: 6, frac_bits: 0}
  reset: {name: rst, active_high: true, synchronous: true}
  top_ports:
    - {name: valid, dir: input, kind: logic, width: 1}
    - {name: sample, dir: input, kind: logic, width: 4}
    - {name: sum, dir: output, kind: logic, width: 6}
cells:
  - contents: [valid = 0, sample = 0, tap1 = 0, tap2 = 0, sum = 0]
    input: [valid, sample]
    output: [sum]
rules:
  - valid == 1 | tap1 * 0 + sample -> tap1
  - valid == 1 | tap2 * 0 + tap1 -> tap2
  - valid == 1 | sum * 0 + sample + tap1 + tap2 -> sum

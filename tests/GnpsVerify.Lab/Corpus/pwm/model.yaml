# A PWM with a period of 12 cycles and an active-low synchronous reset.
# `duty` is taken in the last cycle of a period, and sets the width of the next pulse.
module:
  name: pwm
  real_encoding: {kind: fixed_point, signed: false, width: 4, frac_bits: 0}
  reset: {name: rst_n, active_high: false, synchronous: true}
  top_ports:
    - {name: duty, dir: input, kind: logic, width: 4}
    - {name: pulse, dir: output, kind: logic, width: 1}
constants: {PERIOD: 12}
cells:
  - contents: [duty = 0, phase = 0, level = 0, pulse = 0]
    input: [duty]
    output: [pulse]
rules:
  - phase != PERIOD - 1 | phase + 1 -> phase
  - phase == PERIOD - 1 | phase * 0 -> phase
  - phase == PERIOD - 1 | level * 0 + duty -> level
  - pulse * 0 -> pulse
  - phase < level | 1 -> pulse

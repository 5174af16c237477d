module:
  name: motor_loop_by_hand
  description: The example motor_loop with a schedule that is written out as rules, to compare the cost of the tool's own with.
  arithmetic: {kind: exact, rounding: down, frac_bits: 12}
  real_encoding: Q3.12
  types:
    start: u1
    done: u1
    phase: u5
    wanted: Q1.11
    speed: Q1.11
    current: Q1.11
    supply: UQ1.7
    old_speed: Q1.11
    old_current: Q1.11
    divisor: UQ1.7
    asked: Q1.11
    factor: Q2.11
    gain: Q2.12
    product: Q4.23
    total: Q4.23
    speed_sum: Q1.12
    current_sum: Q2.12
    rest: UQ2.11
    digits: u9
    duty: UQ0.8

constants:
  GAINS: [0, 1.8, 0.04, 0.6, 0, 0.7, 0.15]
  CURRENT_LIMIT: 0.75
  LAST: 18

aliases:
  limited: clamp(total, -CURRENT_LIMIT, CURRENT_LIMIT)
  fits: rest >= divisor

cells:
  - id: ports
    contents: [start = 0, wanted = 0, speed = 0, current = 0, supply = 1, duty = 0, done = 0]
    input: [start, wanted, speed, current, supply]
    output: [duty, done]
  - id: state
    contents: [speed_sum = 0, current_sum = 0]
  - id: work
    contents: [phase = 0, old_speed = 0, old_current = 0, divisor = 1, asked = 0, factor = 0, gain = 0, product = 0, total = 0, rest = 0, digits = 0]

rules:
  - phase != 0 || start == 1 | select(phase == LAST, 0, phase + 1) => phase
  - select(phase == LAST, 1, 0) => done
  - if: phase == 0
    then: [speed => old_speed, current => old_current, "max(supply, 0.5) => divisor"]
  # The multiplier, and the accumulator behind it.
  - phase == 0 || phase == 5 | select(phase == 0, wanted, asked) - select(phase == 0, speed, old_current) => factor
  - phase == 3 | old_speed => factor
  - GAINS[phase] => gain
  - factor * gain => product
  - phase != 6 | select(phase == 7, total, select(phase < 5, speed_sum, current_sum)) + product => total
  - phase == 4 | limited => asked
  - phase == 5 | limited => speed_sum
  - phase == 9 | clamp(total, -1, 1) => current_sum
  # The divider gives a digit in each cycle. The first is that of the ones.
  - select(phase == 8, total, 2 * (rest - select(fits, divisor, 0))) => rest
  - mod(2 * digits, 512) + select(fits, 1, 0) => digits
  - phase == LAST | min(digits, 255) / 256 => duty

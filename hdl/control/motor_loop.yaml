module:
  name: motor_loop
  description: >
    The equations of a DC motor's drive, in parts of full scale. A PI loop of the speed asks for a current, and one of the current
    for a voltage. The duty cycle is that voltage as a part of the supply. Five products share one multiplier block.
  stream: {in: {valid: start}, out: {valid: done}}
  multipliers: 1
  cycles_per_step: 48
  arithmetic: {kind: exact, rounding: down, frac_bits: 12}
  real_encoding: Q3.12
  types: {wanted: Q1.11, speed: Q1.11, current: Q1.11, supply: UQ1.7, duty: UQ0.8, asked: Q1.11, voltage: UQ1.11}

constants:
  SPEED_GAINS: [1.8, 0.04]  # proportional and integral
  CURRENT_GAINS: [0.7, 0.15]
  BACK_EMF: 0.6
  CURRENT_LIMIT: 0.75

aliases:
  asked: clamp(SPEED_GAINS[0] * (wanted - speed) + speed_sum, -CURRENT_LIMIT, CURRENT_LIMIT)
  voltage: CURRENT_GAINS[0] * (asked - current) + current_sum + BACK_EMF * speed

cells:
  - contents: [wanted = 0, speed = 0, current = 0, supply = 1, speed_sum = 0, current_sum = 0, duty = 0]
    input: [wanted, speed, current, supply]
    output: [duty]

rules:
  - clamp(speed_sum + SPEED_GAINS[1] * (wanted - speed), -CURRENT_LIMIT, CURRENT_LIMIT) => speed_sum
  - clamp(current_sum + CURRENT_GAINS[1] * (asked - current), -1, 1) => current_sum
  - clamp(voltage / max(supply, 0.5), 0, 255 / 256) => duty

verification:
  properties:
    - {id: never_winds_up, always: abs(speed_sum) <= CURRENT_LIMIT && abs(current_sum) <= 1}

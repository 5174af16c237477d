module:
  name: kalman
  description: >
    A Kalman filter for a slowly wandering value. Its doubt grows in every step, and shrinks with each measurement,
    which it trusts more the more it doubts.
  arithmetic: {kind: exact, frac_bits: 10}
  real_encoding: Q8.8
  types: {fresh: u1, doubt: UQ3.10}

constants:
  WANDER: 0.03125  # the variance that the value gains in a step
  SENSOR_NOISE: 1  # the variance of a measurement
  MOST_DOUBT: 4

aliases:
  prior: min(doubt + WANDER, MOST_DOUBT)
  trust: prior / (prior + SENSOR_NOISE)

cells:
  - id: 1
    contents: [fresh = 0, measured = 0, value = 0, doubt = MOST_DOUBT]
    input: [fresh, measured]
    output: [value, doubt]

rules:
  - if: fresh == 1
    then:
      - value + trust * (measured - value) -> value
      - trust * SENSOR_NOISE -> doubt
    else: prior -> doubt

verification:
  properties:
    - {id: doubt_is_bounded, always: doubt <= MOST_DOUBT}
    - {id: a_measurement_helps, always: fresh == 0 || doubt < SENSOR_NOISE}

module:
  name: motor
  description: >
    A DC motor's drive. The PWM and the trip on too much current work on every clock cycle. The control loop takes one slow step
    in each period of the PWM, and its duty cycle counts from the next.
  arithmetic: exact
  real_encoding: Q1.11
  types: {supply: UQ1.7, carrier: u8, level: u8, pwm: u1, tripped: u1, begins: u1}

constants:
  TRIP_CURRENT: 0.9

imports:
  - module: motor_loop.yaml
    as: loop
    check_properties: true
    connections: {start: begins, wanted: wanted, speed: speed, current: current, supply: supply}

cells:
  - contents: [wanted = 0, speed = 0, current = 0, supply = 1, carrier = 0, begins = 1, level = 0, pwm = 0, tripped = 0]
    input: [wanted, speed, current, supply]
    output: [pwm, tripped]

rules:
  - mod(carrier + 1, 256) => carrier
  - select(carrier == 255, 1, 0) => begins
  - carrier == 255 | 256 * loop.duty => level
  - if: abs(current) > TRIP_CURRENT || tripped == 1
    then: [1 => tripped, 0 => pwm]
    else: select(carrier < level, 1, 0) => pwm

verification:
  properties:
    - {id: a_trip_cuts_the_power, always: tripped == 0 || pwm == 0}

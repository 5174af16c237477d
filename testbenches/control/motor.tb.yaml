model: control/motor.yaml
tests:
  - name: the duty cycle of one period is the pulse of the next
    steps:
      - set: {wanted: 0.5, speed: 0.5, supply: 1}
      - tick: 256
      - expect: pwm == 0
      - tick: 76
      - expect: pwm == 1
      - tick
      - expect: pwm == 0
  - name: too much current cuts the pulse at the next clock edge
    steps:
      - set: {wanted: 0.5, speed: 0.5, supply: 1}
      - wait: {until: pwm == 1, within: 300}
      - set: {current: 0.95}
      - tick
      - expect: [pwm == 0, tripped == 1]
  - name: its pulses bring a light motor to speed without a trip
    plant:
      module: dc_motor.yaml
      connections: {drive: pwm, supply: supply, load: 0, current: current, speed: speed}
      constants: {DT: 4 / 256, INERTIA: 15}
      every: 4
    steps:
      - set: {wanted: 0.3, supply: 1}
      - response: {of: plant.speed, to: 0.3, overshoot: 15%, settles_within: 24 * 256, band: 10%}
      - expect: tripped == 0

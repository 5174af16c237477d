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

model: control/motor_loop.yaml
tests:
  - name: at the wanted speed it gives the back EMF, whatever the supply
    steps:
      - set: {wanted: 0.5, speed: 0.5, supply: 1}
      - tick
      - expect: abs(duty - 0.3) < 0.01
      - set: {supply: 0.75}
      - tick
      - expect: abs(duty - 0.4) < 0.01
  - name: a stalled motor is held at the limit of the current
    steps:
      - set: {wanted: 0.9, speed: 0, current: CURRENT_LIMIT, supply: 1}
      - tick: 30
      - expect: [speed_sum == CURRENT_LIMIT, duty == 0]

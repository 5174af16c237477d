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
  - name: it brings a motor to speed, and keeps it there under a load
    plant:
      module: dc_motor.yaml
      connections: {drive: duty, supply: supply, load: 0, current: current, speed: speed}
    steps:
      - set: {wanted: 0.5, supply: 1}
      - response: {of: plant.speed, to: 0.5, overshoot: 15%, settles_within: 130, band: 2%}
      - set: {plant.load: 0.3, supply: 0.8}
      - hold: {condition: plant.speed > 0.35 && plant.current < CURRENT_LIMIT, for: 150}
      - expect: abs(plant.speed - 0.5) < 0.01

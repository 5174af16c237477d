model: control/tunable_pid.yaml
tests:
  - name: each gain adds its part, and nothing moves until a measurement is ready
    steps:
      - set: {target: 10, position: 2, kp: 1.5, ki: 0.25, kd: 0.5}
      - tick: 3
      - expect: drive == 0
      - set: {ready: 1}
      - tick
      - expect: drive == 1.5 * 8 + 0.25 * 8 - 0.5 * 2
  - name: a lasting error winds the integral up only to its limit
    steps:
      - set: {ready: 1, target: 100, ki: 0.5}
      - tick: 10
      - expect: drive == WINDUP

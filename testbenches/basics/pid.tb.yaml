model: basics/pid.yaml
tests:
  - name: a lasting error winds the integral up only to its limit
    steps:
      - set: {setpoint: 30, measured: 20}
      - tick: 20
      - expect: [integral == WINDUP, drive == KP * 10 + KI * WINDUP]
  - name: a large error saturates the drive
    steps:
      - set: {setpoint: -100, measured: 100}
      - wait: {until: drive == -DRIVE_MAX, within: 3}

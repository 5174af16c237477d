module:
  name: dc_motor
  description: >
    A DC motor with a fan on its shaft, in parts of full scale, as the plant of the scenarios beside it. Time counts periods of
    the PWM, and a step lasts DT of them.

constants:
  DT: 1
  INDUCTANCE: 2.5
  RESISTANCE: 0.3
  BACK_EMF: 0.6
  INERTIA: 25
  DRAG: 0.3
  FRICTION: 0.02

aliases:
  voltage: drive * supply - BACK_EMF * speed - RESISTANCE * current
  torque: current - load - DRAG * speed * abs(speed) - FRICTION * tanh(100 * speed)

cells:
  - contents: [drive = 0, supply = 1, load = 0, current = 0, speed = 0]
    input: [drive, supply, load]
    output: [current, speed]

rules:
  - current + DT * voltage / INDUCTANCE => current
  - speed + DT * torque / INERTIA => speed

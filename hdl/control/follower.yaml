module:
  name: follower
  description: >
    An enzymatic P system that has a robot follow a leader. Each step takes the distance and gives a speed. The robot brakes
    harder the faster it goes, and slows down while the leader is out of sight.
  stream: {in: {valid: measured, ready: idle}, out: {valid: decided, ready: taken}}
  multipliers: 1
  cycles_per_step: 12
  arithmetic: {kind: exact, frac_bits: 12}
  real_encoding: Q9.4
  types: {distance: u8, speed: u8}

constants:
  GAP: 40
  TOP_SPEED: 120

cells:
  - id: sensor
    contents: [distance = 0, sight = 200, danger = 20]
    input: [distance]
  - id: wheels
    contents: [push = 0, speed = 0]
    output: [speed]

rules:
  # A rule runs while there is more of its enzyme than of its operand.
  - sight > distance | 0.3 * (distance - GAP) -> push
  - danger > distance | 0.02 * (distance - GAP) * speed -> push
  - clamp(0.8 * speed + push, 0, TOP_SPEED) -> speed

verification:
  properties:
    - {id: keeps_to_top_speed, always: speed <= TOP_SPEED}

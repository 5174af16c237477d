module:
  name: avoider
  description: >
    An enzymatic obstacle avoider for a robot with two wheels. Each sensor gives the nearness of an obstacle, from 0 to 1, and
    changes each wheel's speed by its weight. The weights are variables, which shrink while the robot is docking.
  arithmetic: exact
  real_encoding: Q9.4
  types: {near0: UQ0.8, near1: UQ0.8, near2: UQ0.8, docking: u1}

constants:
  LAST: 2  # the sensors look left, ahead and right
  CRUISE: 60
  TOP_SPEED: 100
  TO_LEFT: [80, -150, -90]
  TO_RIGHT: [-90, -40, 80]

cells:
  - id: sensors
    contents: [docking = 0, {repeat: {var: i, range: [0, LAST], body: ["near${i} = 0"]}}]
    input: [docking, near0, near1, near2]
  - id: weights
    contents:
      - enzyme = 200
      - repeat: {var: i, range: [0, LAST], body: ["wl${i} = TO_LEFT[${i}]", "wr${i} = TO_RIGHT[${i}]"]}
  - id: wheels
    contents: [left_push = 0, right_push = 0, left = 0, right = 0]
    output: [left, right]

rules:
  - repeat:
      var: i
      range: [0, LAST]
      body:
        # A rule runs while there is more enzyme than of its least operand. It uses its weight up, so the next rule gives that back.
        - enzyme > min(near${i}, wl${i}) | near${i} * wl${i} -> left_push
        - enzyme > min(near${i}, wr${i}) | near${i} * wr${i} -> right_push
        - select(docking == 1, wl${i} / 2, wl${i}) -> wl${i}
        - select(docking == 1, wr${i} / 2, wr${i}) -> wr${i}
  - left * 0 + clamp(CRUISE + left_push, -TOP_SPEED, TOP_SPEED) -> left
  - right * 0 + clamp(CRUISE + right_push, -TOP_SPEED, TOP_SPEED) -> right

verification:
  properties:
    - {id: keeps_to_top_speed, always: abs(left) <= TOP_SPEED && abs(right) <= TOP_SPEED}
    - {id: cruises_when_clear, when: left_push == 0, then: left == CRUISE, after: 1}

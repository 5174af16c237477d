model: control/avoider.yaml
tests:
  - name: it cruises when nothing is near, and turns right at an obstacle on its left
    steps:
      - tick: 2
      - expect: [left == CRUISE, right == CRUISE]
      - set: {near0: 0.25}
      - tick: 2
      - expect: [left == 80, right == 37.5]
  - name: a step of docking halves how hard it turns
    steps:
      - set: {docking: 1}
      - tick
      - set: {docking: 0, near2: 0.5}
      - tick: 2
      - expect: [left == 37.5, right == 80]

model: basics/fsm_dual.yaml
tests:
  - name: the button stops the cars, lets the walkers cross, and gives the road back
    steps:
      - set: {button: 1}
      - tick
      - set: {button: 0}
      - wait: {until: crossing == walkers.WALK, within: 2}
      - tick: WALK_TIME - 1
      - expect: crossing == walkers.WALK && road == cars.RED
      - wait: {until: road == cars.GREEN && crossing == walkers.WAIT, within: 3}

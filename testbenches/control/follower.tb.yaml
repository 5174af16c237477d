model: control/follower.yaml
tests:
  - name: it speeds up toward a far leader, and stops before a near one
    steps:
      - set: {distance: 140}
      - wait: {until: speed == TOP_SPEED, within: 12}
      - set: {distance: 10}
      - wait: {until: speed == 0, within: 4}
  - name: it stays where it is while no leader is in sight
    steps:
      - set: {distance: 250}
      - tick: 5
      - expect: speed == 0

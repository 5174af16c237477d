model: basics/fir.yaml
tests:
  - name: an impulse brings out the taps
    steps:
      - set: {x: 32}
      - tick
      - expect: y == 3
      - set: {x: 0}
      - tick
      - expect: y == 8
      - tick
      - expect: y == 10
      - tick: 3
      - expect: y == 0
  - name: a steady input passes unchanged
    steps:
      - set: {x: -12.5}
      - tick: 5
      - expect: y == x

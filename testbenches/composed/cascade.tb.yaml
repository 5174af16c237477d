model: composed/cascade.yaml
tests:
  - name: an impulse passes through both filters, the second a cycle later
    steps:
      - set: {x: 32}
      - tick
      - expect: first.y == 3 && y == 0
      - set: {x: 0}
      - tick
      - expect: y == 3 * 0.09375
      - tick: 9
      - expect: y == 0

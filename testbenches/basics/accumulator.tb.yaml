model: basics/accumulator.yaml
tests:
  - name: amounts add up until they are cleared
    steps:
      - set: {amount: 2.5}
      - tick: 4
      - expect: total == 10
      - set: {amount: -1, clear: 1}
      - tick
      - expect: total == -1

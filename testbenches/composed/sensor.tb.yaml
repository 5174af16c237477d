model: composed/sensor.yaml
tests:
  - name: a spike is spread over three readings, and its peak is kept
    steps:
      - set: {raw: 30}
      - tick
      - set: {raw: 0}
      - tick: 2
      - expect: level == 10
      - tick
      - expect: level == 0 && peak == 10

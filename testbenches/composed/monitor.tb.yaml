model: composed/monitor.yaml
tests:
  - name: the warning follows the sensor, which drops what its encoding cannot hold
    steps:
      - set: {reading: 40.05}
      - tick: 5
      - expect: sensed == 40 && warning == 0
      - set: {reading: 50}
      - tick: 5
      - expect: warning == 1
      - set: {reading: 20}
      - wait: {until: warning == 0 && drop == 30, within: 4}

model: filters/kalman.yaml
tests:
  - name: it leaps to a first measurement, and then follows slowly
    steps:
      - set: {fresh: 1, measured: 10}
      - tick
      - expect: [abs(value - 8) < 10 / 1024, abs(doubt - 0.8) < 1 / 1024]
      - tick: 40
      - expect: [abs(value - 10) < 20 / 1024, abs(doubt - 0.162) < 2 / 1024]
      - set: {measured: 20}
      - tick
      - expect: abs(value - 11.6) < 0.05
  - name: without measurements it keeps its value and doubts more
    steps:
      - set: {fresh: 1, measured: -5}
      - tick: 10
      - set: {fresh: 0, measured: 50}
      - wait: {until: doubt == MOST_DOUBT, within: 130}
      - expect: abs(value + 5) < 0.1

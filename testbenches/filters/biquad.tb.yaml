model: filters/biquad.yaml
tests:
  - name: a steady input comes through
    steps:
      - set: {sample: 0.5}
      - tick: 40
      - expect: abs(filtered - 0.5) < 1 / 1024
  - name: the highest frequency does not
    steps:
      - repeat: {var: i, range: [1, 30], body: [{set: {sample: 0.5}}, tick, {set: {sample: -0.5}}, tick]}
      - expect: abs(filtered) < 1 / 1024
  - name: an overshoot saturates and does not wrap
    steps:
      - set: {sample: -1}
      - tick: 7
      - expect: filtered == -1

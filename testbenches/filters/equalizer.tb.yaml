model: filters/equalizer.yaml
tests:
  - name: with both gains at 1, a click comes out as it went in
    steps:
      - set: {sample: 0.5, bass_gain: 1, treble_gain: 1}
      - tick
      - set: {sample: 0}
      - tick: MIDDLE + 1
      - expect: mixed == 0.5
      - tick
      - expect: mixed == 0
  - name: a steady input is all bass
    steps:
      - set: {sample: 0.25, bass_gain: 2, treble_gain: 0.5}
      - tick: TAPS + 1
      - expect: abs(mixed - 0.5) < 1 / 1024
  - name: the highest frequency is all treble
    steps:
      - set: {bass_gain: 2, treble_gain: 0.5}
      - repeat: {var: i, range: [1, 17], body: [{set: {sample: 0.25}}, tick, {set: {sample: -0.25}}, tick]}
      - expect: abs(abs(mixed) - 0.125) < 1 / 1024

model: signals/oscillator.yaml
tests:
  - name: sixteen steps make one period of a sine
    steps:
      - set: {pitch: 0.0625, volume: 0.75}
      - repeat:
          var: step
          range: [0, 32]
          body:
            - tick
            - expect: abs(wave - 0.75 * sin(2 * pi() * ${step} / 16)) < 3 / 1024

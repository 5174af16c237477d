model: fpga/ledwalk.yaml
constants: {STEP_DELAY: 4}
tests:
  - name: one low bit walks across all six LEDs and starts again
    steps:
      - repeat:
          var: lit
          range: [0, 5]
          body:
            - expect: leds == 63 - pow(2, ${lit})
            - tick: STEP_DELAY
      - expect: leds == 0b111110

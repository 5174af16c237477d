model: fpga/blink.yaml
constants: {BLINK_DELAY: 10}
tests:
  - name: the LED toggles every BLINK_DELAY cycles exactly
    steps:
      - tick: BLINK_DELAY - 1
      - expect: led == 0
      - tick
      - expect: led == 1
      - tick: BLINK_DELAY - 1
      - expect: led == 1
      - tick
      - expect: led == 0
  - name: reset puts the LED out
    steps:
      - wait: {until: led == 1, within: BLINK_DELAY}
      - reset
      - expect: led == 0

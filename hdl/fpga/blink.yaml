module:
  name: blink
  description: Toggles an LED every BLINK_DELAY cycles, which is once a second at 27 MHz.
  real_encoding: {kind: fixed_point, signed: false, width: 32, frac_bits: 0}
  top_ports:
    - {name: led, dir: output, kind: logic, width: 1}

constants:
  BLINK_DELAY: 27000000

cells:
  - id: 1
    contents: [counter = 1, led = 0]
    output: [led]

rules:
  - if: counter < BLINK_DELAY
    then: counter + 1 -> counter
    else:
      - counter * 0 + 1 -> counter
      - led == 0 | led * 0 + 1 -> led
      - led != 0 | led * 0 -> led

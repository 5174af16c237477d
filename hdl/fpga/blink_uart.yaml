module:
  name: blink_uart
  description: Toggles an LED every BLINK_DELAY cycles, and sends its new level as ASCII 1 or 0.
  real_encoding: {kind: fixed_point, signed: false, width: 32, frac_bits: 0}
  top_ports:
    - {name: led, dir: output, kind: logic, width: 1}
    - {name: uart_tx, dir: output, kind: logic, width: 1}

constants:
  BLINK_DELAY: 27000000
  CLOCK_HZ: 27000000
  BAUD_RATE: 115200

imports:
  - module: digit_driver.yaml
    as: driver
    connections: {send: toggled, level: led, ready: transmitter.ready}

externals:
  - header: ../uart/uart_tx.header.yaml
    as: transmitter
    parameters: {CLOCK_HZ: CLOCK_HZ, BAUD_RATE: BAUD_RATE}
    connections: {clk: top.clk, rst: top.rst, data: driver.data, valid: driver.valid, tx: top.uart_tx}

cells:
  - id: 1
    contents: [counter = 1, led = 0, toggled = 0]
    output: [led]

rules:
  - toggled * 0 -> toggled
  - if: counter < BLINK_DELAY
    then: counter + 1 -> counter
    else:
      - counter * 0 + 1 -> counter
      - 1 -> toggled
      - led == 0 | led * 0 + 1 -> led
      - led != 0 | led * 0 -> led

module:
  name: uart_led
  description: Lights an LED when ASCII 1 is received, and puts it out on any other byte.
  real_encoding: {kind: fixed_point, signed: false, width: 8, frac_bits: 0}
  top_ports:
    - {name: uart_rx, dir: input, kind: logic, width: 1}
    - {name: led, dir: output, kind: logic, width: 1}

constants:
  CLOCK_HZ: 27000000
  BAUD_RATE: 115200
  ASCII_ONE: 49

externals:
  - header: ../uart/uart_rx.header.yaml
    as: receiver
    parameters: {CLOCK_HZ: CLOCK_HZ, BAUD_RATE: BAUD_RATE}
    connections: {clk: top.clk, rst: top.rst, rx: top.uart_rx}

cells:
  - id: 1
    contents: [led = 0]
    output: [led]

rules:
  - if: receiver.valid == 1
    then:
      - led * 0 -> led
      - receiver.data == ASCII_ONE | 1 -> led

verification:
  environment:
    uart_rx: {uart: {cycles_per_bit: CLOCK_HZ / BAUD_RATE}}

model: fpga/blink_uart.yaml
constants: {BLINK_DELAY: 3000}
tests:
  - name: each toggle is sent as a digit at 115200 baud
    steps:
      - wait: {until: led == 1, within: BLINK_DELAY}
      - uart_expect: {port: uart_tx, cycles_per_bit: round(CLOCK_HZ / BAUD_RATE), text: "101", within: 3 * BLINK_DELAY}
      - expect: led == 1

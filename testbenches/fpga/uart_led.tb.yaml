model: fpga/uart_led.yaml
tests:
  - name: the digit 1 lights the LED, and any other byte puts it out
    steps:
      - uart_send: {port: uart_rx, cycles_per_bit: 234, text: "1"}
      - expect: led == 1
      - uart_send: {port: uart_rx, cycles_per_bit: 234, text: "0"}
      - expect: led == 0
      - uart_send: {port: uart_rx, cycles_per_bit: 234, text: "1"}
      - expect: led == 1
      - uart_send: {port: uart_rx, cycles_per_bit: 234, text: "2"}
      - expect: led == 0

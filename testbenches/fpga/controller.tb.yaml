model: fpga/controller.yaml
tests:
  - name: a reading above the limit raises the alarm and is announced
    steps:
      - uart_send: {port: uart_rx, cycles_per_bit: 234, bytes: [LIMIT]}
      - expect: sensed == LIMIT && alarm == 0
      - uart_send: {port: uart_rx, cycles_per_bit: 234, bytes: [LIMIT + 1]}
      - expect: alarm == 1
      - uart_expect: {port: uart_tx, cycles_per_bit: 234, text: "!"}
      - uart_send: {port: uart_rx, cycles_per_bit: 234, bytes: [0]}
      - expect: alarm == 0

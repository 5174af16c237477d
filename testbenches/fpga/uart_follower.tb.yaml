model: fpga/uart_follower.yaml
tests:
  - name: each distance is answered with a speed
    steps:
      - uart_send: {port: uart_rx, cycles_per_bit: CLOCK_HZ / BAUD_RATE, bytes: [140, 140, 140]}
      - uart_expect: {port: uart_tx, cycles_per_bit: CLOCK_HZ / BAUD_RATE, bytes: [0, 30, 54]}
      - expect: moving == 1

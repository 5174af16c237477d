schema:
  name: uart_rx
  defaults: {CLOCK_HZ: 27000000, BAUD_RATE: 115200}
  ports:
    - {name: clk, direction: input, kind: logic, width: 1}
    - {name: rst, direction: input, kind: logic, width: 1}
    - {name: rx, direction: input, kind: logic, width: 1}
    - {name: data, direction: output, kind: logic, width: 8}
    - {name: valid, direction: output, kind: logic, width: 1}

schema:
  name: uart_tx
  defaults: {CLOCK_HZ: 27000000, BAUD_RATE: 115200}
  ports:
    - {name: clk, direction: input, kind: logic, width: 1}
    - {name: rst, direction: input, kind: logic, width: 1}
    - {name: data, direction: input, kind: logic, width: 8}
    - {name: valid, direction: input, kind: logic, width: 1}
    - {name: ready, direction: output, kind: logic, width: 1}
    - {name: tx, direction: output, kind: logic, width: 1}

module:
  name: uart_follower
  description: >
    An enzymatic P system behind a UART. Each byte that comes in is a distance, and is answered with a speed. An LED lights while
    the robot moves. A byte is dropped if it comes while the last answer still waits for the transmitter.
  real_encoding: u8
  top_ports:
    - {name: uart_rx, dir: input, kind: logic, width: 1}
    - {name: uart_tx, dir: output, kind: logic, width: 1}
    - {name: moving, dir: output, kind: logic, width: 1}

constants:
  CLOCK_HZ: 12000000
  BAUD_RATE: 1000000

imports:
  - module: ../control/follower.yaml
    as: robot
    check_properties: true
    connections: {measured: receiver.valid, distance: receiver.data, taken: transmitter.ready}

externals:
  - header: ../uart/uart_rx.header.yaml
    as: receiver
    parameters: {CLOCK_HZ: CLOCK_HZ, BAUD_RATE: BAUD_RATE}
    connections: {clk: top.clk, rst: top.rst, rx: top.uart_rx}
  - header: ../uart/uart_tx.header.yaml
    as: transmitter
    parameters: {CLOCK_HZ: CLOCK_HZ, BAUD_RATE: BAUD_RATE}
    connections: {clk: top.clk, rst: top.rst, data: robot.speed, valid: robot.decided, tx: top.uart_tx}

cells:
  - contents: [moving = 0]
    output: [moving]

rules:
  - robot.decided == 1 | select(robot.speed > 0, 1, 0) => moving

verification:
  environment:
    uart_rx: {uart: {cycles_per_bit: CLOCK_HZ / BAUD_RATE}}

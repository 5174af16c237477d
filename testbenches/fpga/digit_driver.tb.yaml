model: fpga/digit_driver.yaml
tests:
  - name: a digit is offered until the transmitter takes it
    steps:
      - set: {send: 1, level: 1}
      - tick
      - set: {send: 0}
      - tick: 5
      - expect: valid == 1 && data == 49
      - set: {ready: 1}
      - tick
      - expect: valid == 0

model: signals/crc16.yaml
tests:
  - name: the digits 1 to 9 give the standard check value, and that value then leaves zero
    steps:
      - set: {strobe: 1}
      - repeat: {var: digit, range: [1, 9], body: [{set: {data: "${0x30 + digit}"}}, tick]}
      - expect: checksum == 0x29B1
      - set: {data: 0x29}
      - tick
      - set: {data: 0xB1}
      - tick
      - expect: checksum == 0
      - set: {clear: 1}
      - tick
      - expect: checksum == START

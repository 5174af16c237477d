# Raises `found` for one cycle after the bits 1011. Matches may overlap.
module:
  name: detector
  real_encoding: {kind: fixed_point, signed: false, width: 2, frac_bits: 0}
  reset: {name: rst, active_high: true, synchronous: true}
  top_ports:
    - {name: din, dir: input, kind: logic, width: 1}
    - {name: found, dir: output, kind: logic, width: 1}
cells:
  - contents: [din = 0, found = 0, mode = 0]
    input: [din]
    output: [found]
rules:
  - found * 0 -> found
fsm:
  - name: search
    variable: mode
    initial: IDLE
    states:
      - IDLE:
          rules:
            - din == 1 | GOT1 -> mode
      - GOT1:
          rules:
            - din == 0 | GOT10 -> mode
      - GOT10:
          rules:
            - din == 0 | IDLE -> mode
            - din == 1 | GOT101 -> mode
      - GOT101:
          rules:
            - din == 0 | GOT10 -> mode
            - din == 1 | GOT1 -> mode
            - din == 1 | 1 -> found

model: filters/sobel.yaml
tests:
  - name: a flat image has no edge, and a brighter line below it has one
    steps:
      - set: {pixel: 50}
      - tick: 3 * WIDTH
      - expect: [gradient == 0, is_edge == 0]
      - set: {pixel: 150}
      - tick: 4
      - expect: [gradient == 100, is_edge == 1]
  - name: a ramp across narrow lines has its slope twice over
    constants: {WIDTH: 4}
    steps:
      - repeat:
          var: line
          range: [1, 3]
          body:
            - repeat: {var: x, range: [0, WIDTH - 1], body: [{set: {pixel: "${10 * x}"}}, tick]}
      - tick
      - expect: gradient == 20

module:
  name: sobel
  description: >
    A Sobel edge detector for an image that arrives line by line, a pixel in each step. The two lines before the
    present one are a chain of variables.
  zero_reset_mode: true
  arithmetic: exact
  real_encoding: u8
  types: {is_edge: u1}

constants:
  WIDTH: 8
  THRESHOLD: 96

# d0 is the newest pixel of the 3 by 3 window, at its lower right.
aliases:
  right: d0 + 2 * d${WIDTH} + d${2 * WIDTH}
  left: d2 + 2 * d${WIDTH + 2} + d${2 * WIDTH + 2}
  lower: d0 + 2 * d1 + d2
  upper: d${2 * WIDTH} + 2 * d${2 * WIDTH + 1} + d${2 * WIDTH + 2}
  steepness: (abs(right - left) + abs(lower - upper)) / 4

cells:
  - id: 1
    contents: [pixel = 0, gradient = 0, is_edge = 0]
    input: [pixel]
    output: [gradient, is_edge]
  - id: lines
    contents: [{repeat: {var: i, range: [0, 2 * WIDTH + 2], body: ["d${i} = 0"]}}]

rules:
  - pixel -> d0
  - repeat: {var: i, range: [1, 2 * WIDTH + 2], body: ["d${i - 1} -> d${i}"]}
  - steepness -> gradient
  - steepness >= THRESHOLD | 1 -> is_edge

verification:
  properties:
    - {id: edges_are_steep, always: is_edge == 0 || gradient >= THRESHOLD}
    - {id: finds_an_edge, cover: is_edge == 1}

module:
  name: accumulator
  description: Adds up its input. While clear is 1, the sum starts again from this cycle's amount.
  top_ports:
    - {name: clear, dir: input, kind: logic, width: 1}

cells:
  - id: 1
    contents: [amount = 0, clear = 0, total = 0]
    input: [amount, clear]
    output: [total]

rules:
  - amount -> total
  - clear == 1 | total * 0 -> total

verification:
  environment:
    amount: {range: [-50, 50]}

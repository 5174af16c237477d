module:
  name: monitor
  description: Warns while an imported sensor, whose encoding is coarser, reads above LIMIT, and shows how far it is below its peak.
  zero_reset_mode: true
  top_ports:
    - {name: warning, dir: output, kind: logic, width: 1}

constants:
  LIMIT: 40

aliases:
  sensed: probe.level

imports:
  - {module: sensor.yaml, as: probe, connections: {raw: reading}}

cells:
  - id: 1
    contents: [reading = 0, warning = 0, drop = 0]
    input: [reading]
    output: [warning, drop]

rules:
  - sensed > LIMIT | 1 -> warning
  - probe.peak > sensed | probe.peak - sensed -> drop

verification:
  environment:
    reading: {range: [-500, 500]}

# yaml-language-server: $schema=../schemas/scenario.schema.json
model: counter.yaml
tests:
  - name: counts only while enabled, and starts again after LAST
    steps:
      - tick: 3
      - expect: count == 0
      - set: {enable: 1}
      - wait: {until: count == LAST, within: LAST}
      - tick
      - expect: count == 0

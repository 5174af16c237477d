model: basics/fsm_counter.yaml
tests:
  - name: done comes after the count, and stays until start is released
    steps:
      - set: {start: 1}
      - wait: {until: done == 1, within: TARGET + 2}
      - tick: 10
      - expect: done == 1 && count == TARGET
      - set: {start: 0}
      - tick
      - expect: phase == job.WAITING && done == 0

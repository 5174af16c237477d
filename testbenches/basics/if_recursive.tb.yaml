model: basics/if_recursive.yaml
tests:
  - name: the heater works in the cold, and the fan in the heat
    steps:
      - set: {temperature: -3}
      - tick
      - expect: heater == 2 && fan == 0
      - set: {temperature: 18}
      - tick
      - expect: heater == 0 && fan == 0
      - set: {temperature: 30.5}
      - tick
      - expect: heater == 0 && fan == 2

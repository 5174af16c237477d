module:
  name: if_recursive
  description: A thermostat made of nested ifs. Each of its heater and fan has the levels 0, 1 and 2.
  zero_reset_mode: true
  real_encoding: {kind: fixed_point, signed: true, width: 12, frac_bits: 4}

cells:
  - id: 1
    contents: [temperature = 20, heater = 0, fan = 0]
    input: [temperature]
    output: [heater, fan]

rules:
  - if: temperature < 18
    then:
      if: temperature < 5
      then: 2 -> heater
      else: 1 -> heater
    else:
      if: temperature > 24.5
      then:
        - 1 -> fan
        - if: temperature > 30
          then: 1 -> fan

verification:
  properties:
    - {id: never_both, never: heater > 0 && fan > 0}

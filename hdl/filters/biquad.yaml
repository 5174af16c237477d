module:
  name: biquad
  description: >
    A Butterworth low-pass filter of second order for Q1.15 samples, with its corner at a tenth of the sample rate.
    One coefficient is beyond 1, which exact arithmetic allows.
  zero_reset_mode: true
  arithmetic: {kind: exact, rounding: nearest_even, frac_bits: 14}
  real_encoding: Q1.15

constants:
  K: tan(pi() / 10)
  SCALE: 1 / (1 + sqrt(2) * K + K * K)
  FORWARD: K * K * SCALE
  BACK: [2 * (1 - K * K) * SCALE, -(1 - sqrt(2) * K + K * K) * SCALE]

cells:
  - id: 1
    contents: [sample = 0, sample1 = 0, sample2 = 0, filtered = 0, filtered1 = 0]
    input: [sample]
    output: [filtered]

rules:
  - sample -> sample1
  - sample1 -> sample2
  - filtered -> filtered1
  - FORWARD * (sample + 2 * sample1 + sample2) -> filtered
  - BACK[0] * filtered + BACK[1] * filtered1 -> filtered

verification:
  properties:
    - id: silence_stays_silent
      when: sample1 == 0 && sample2 == 0 && filtered == 0 && filtered1 == 0
      then: abs(filtered) < 0.07
      after: 1
    - {id: reaches_full_scale, cover: filtered == -1}
  trace_semantics: weak

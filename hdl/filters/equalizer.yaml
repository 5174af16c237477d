module:
  name: equalizer
  description: >
    An audio filter for 16-bit samples. A low-pass of 31 taps parts the bass from the treble, and the two are mixed again, each with
    a gain. The samples lie in RAM and the taps in ROM, and all products share one multiplier block.
  stream: axis
  multipliers: 1
  cycles_per_step: auto
  ram: true
  arithmetic: {kind: exact, rounding: nearest, frac_bits: 16}
  real_encoding: Q1.15
  types: {bass_gain: UQ2.6, treble_gain: UQ2.6, bass: Q1.15, treble: Q1.15}

constants:
  TAPS: 31
  MIDDLE: (TAPS - 1) / 2

aliases:
  # The taps are a Hann window, and add up to 1.
  bass: sum(i, 0, TAPS - 1, (1 - cos(2 * pi() * (i + 1) / (TAPS + 1))) / (TAPS + 1) * line[i])
  treble: line[MIDDLE] - bass

cells:
  - contents: [sample = 0, bass_gain = 1, treble_gain = 1, "line[TAPS] = 0", mixed = 0]
    input: [sample, bass_gain, treble_gain]
    output: [mixed]

rules:
  - sample => line[0]
  - repeat: {var: i, range: [1, TAPS - 1], body: ["line[${i - 1}] => line[${i}]"]}
  - bass_gain * bass + treble_gain * treble => mixed

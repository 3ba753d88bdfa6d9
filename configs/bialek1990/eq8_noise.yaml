title: A rod's current noise in darkness
description: Bialek and Owen (1990), eq. 8, as Gaussian noise.
simulation: {duration: 200 s, step: 50 ms, sample: 100 ms, seed: 1}
parameters: {dark_rate: 0.02 /s, noise_ratio: 0.245}
modules:
  light: {type: constant, value: 0}
  rod: {type: linear_rod, dark_rate: $dark_rate, noise_ratio: $noise_ratio, period: 50 ms}
connections:
  - light.out -> rod.light
record: [rod.response]

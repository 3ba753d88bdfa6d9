title: Calcium and the odds in a dim step of light, with noise
description: Houillon et al. (2010), Fig. 5a.
simulation: {duration: 30 s, step: $period, seed: 1}
parameters: {intensity: 30 /s, T01: 0.1, T10: 0.1, period: 1 ms}
modules:
  light: {type: step, amplitude: $intensity, rise_rate: 100 /s}
  cell: {type: noisy_rod.yaml, T01: $T01, T10: $T10, period: $period}
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

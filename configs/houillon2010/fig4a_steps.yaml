title: Calcium and the odds in a step of light
description: Houillon et al. (2010), Fig. 4a, which has 100, 1000 and 10000 R*/s.
simulation: {duration: 20 s}
parameters: {intensity: 1000 /s, T01: 0.1, T10: 0.1}
modules:
  light: {type: step, amplitude: $intensity, rise_rate: 100 /s}
  cell: {type: rod, T01: $T01, T10: $T10}
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

title: Calcium and the odds in periodic light
description: Houillon et al. (2010), Fig. 4b. The light is intensity × (1 − cos t), for 100, 1000 and 10000 R*/s.
simulation: {duration: 20 s}
parameters: {intensity: 1000 /s, T01: 0.1, T10: 0.1}
modules:
  light: {type: sine, mean: $intensity, amplitude: $intensity, period: 6.283185307 s, phase: -90 deg}
  cell: {type: rod, T01: $T01, T10: $T10}
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

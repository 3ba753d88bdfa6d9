title: Calcium and the odds in periodic light
description: Houillon and Droulez (2008), Fig. 2b. The light is intensity × (1 − cos t), as in the paper of 2010.
simulation: {duration: 20 s, step: 10 ms}
parameters: {intensity: 1000 /s, period: 6.283185307 s}
modules:
  light: {type: sine, mean: $intensity, amplitude: $intensity, period: $period, phase: -90 deg}
  cell: binding_rod.yaml
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

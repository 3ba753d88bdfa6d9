title: Calcium and the odds as the light rises to a steady level
description: Houillon and Droulez (2008), Fig. 2a. The rise is the fastest for which the paper claims an overlap.
simulation: {duration: 20 s, step: 10 ms}
parameters: {intensity: 1000 /s, rise_rate: 1 /s}
modules:
  light: {type: step, amplitude: $intensity, rise_rate: $rise_rate}
  cell: binding_rod.yaml
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

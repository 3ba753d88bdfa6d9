title: Calcium and the odds in a Gaussian flash
description: Houillon and Droulez (2008), Fig. 2c. Its duration of 1 s is read as the standard deviation.
simulation: {duration: 20 s, step: 10 ms}
parameters: {intensity: 1000 /s, sigma: 1 s}
modules:
  light: {type: gaussian, at: 5 s, sigma: $sigma, amplitude: $intensity}
  cell: binding_rod.yaml
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

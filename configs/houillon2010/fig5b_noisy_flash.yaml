title: Calcium and the odds after a flash, with noise
description: Houillon et al. (2010), Fig. 5b.
simulation: {duration: 20 s, seed: 1}
parameters: {photons: 2000, T01: 0.1, T10: 0.1}
modules:
  light: {type: flash, at: 1 s, width: 10 ms, photons: $photons}
  cell: {type: noisy_rod.yaml, T01: $T01, T10: $T10}
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

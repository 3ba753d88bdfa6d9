title: Calcium and the odds after a flash in darkness
description: Houillon et al. (2010), Fig. 4c, which has 200, 800, 2000 and 85000 photons.
simulation: {duration: 15 s}
parameters: {photons: 2000, T01: 0.1, T10: 0.1}
modules:
  light: {type: flash, at: 1 s, width: 10 ms, photons: $photons}
  cell: {type: rod, T01: $T01, T10: $T10}
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds]

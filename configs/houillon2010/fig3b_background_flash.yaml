title: Calcium and the odds after a flash on a background
description: Houillon et al. (2010), Fig. 3b. The paper varies T01 and T10.
simulation: {duration: 16 s}
parameters: {photons: 2000, background: 600 /s, T01: 0.1, T10: 0.1}
modules:
  background: {type: step, amplitude: $background, rise_rate: 100 /s}
  flash: {type: flash, at: 10 s, width: 10 ms, photons: $photons}
  light: sum
  cell: {type: rod, T01: $T01, T10: $T10}
connections:
  - background.out -> light.a
  - flash.out -> light.b
  - light.out -> cell.light
record: [cell.ca, cell.odds]

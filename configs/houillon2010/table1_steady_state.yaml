title: The rod settling in steady light
description: >
  Houillon et al. (2010), Table 1 and eqs. 22 to 25. The rod starts in its dark state, and ends with calcium equal to
  lambda × odds. T01 and T10 may be `matched`, which is eq. 23.
simulation: {duration: 60 s, sample: 20 ms, start: dark}
parameters: {intensity: 100 /s, lambda: 1 uM, T01: 0.1, T10: 0.1}
modules:
  light: {type: constant, value: $intensity}
  cell: {type: rod, lambda: $lambda, T01: $T01, T10: $T10}
connections:
  - light.out -> cell.light
record: [cell.ca, cell.odds, cell.cgmp.cgmp]

title: A rod, its observer and its bipolar cell
description: The whole chain for `retinasc hw`, with the divisions of the cyclase and the square root of the likelihood.
simulation: {duration: 8 s, step: 1 ms, sample: 10 ms}
modules:
  light: {type: flash, at: 500 ms, width: 10 ms, photons: 1500}
  rod: {type: rod}
  bipolar: {type: bipolar_filter, alpha: 2 /s}
connections:
  - light.out -> rod.light
  - rod.response -> bipolar.current
record: [rod.pde.beta, rod.cgmp.cgmp, rod.ca, rod.odds, bipolar.voltage]

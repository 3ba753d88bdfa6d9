title: A rod from light to calcium
description: For `retinasc hw --cells 16384`, which serves 128 × 128 rods with one datapath.
simulation: {duration: 10 s, step: 1 ms, sample: 20 ms}
modules:
  light: {type: flash, at: 1 s, width: 10 ms, photons: 2000}
  rod: {type: rod}
connections:
  - light.out -> rod.light
record: [rod.ca]

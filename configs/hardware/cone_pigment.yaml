title: The reduced cone pigment
description: For `retinasc hw`. Its slowest states move by a tiny share of their range in each step.
simulation: {duration: 10 s, step: 1 ms, sample: 10 ms}
modules:
  light: {type: flash, at: 500 ms, width: 5 s, photons: 1e5}
  pigment: {type: cone_pigment_reduced}
connections:
  - light.out -> pigment.light
record: [pigment.activity, pigment.bleached]

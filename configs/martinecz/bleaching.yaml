title: Bleaching and recovery of a cone's pigment
description: Martinecz, eq. 7 and section 3.8. Two minutes at 1e6 R*/s, then darkness.
simulation: {duration: 300 s, timing: event, sample: 100 ms}
parameters: {photons: 1.2e8, regeneration: default}
modules:
  light: {type: flash, width: 120 s, photons: $photons}
  full: {type: cone_pigment, regeneration: $regeneration}
  reduced: {type: cone_pigment_reduced, regeneration: $regeneration}
connections:
  - light.out -> full.light, reduced.light
record: [full.bleached, reduced.bleached]

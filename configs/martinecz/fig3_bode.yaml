title: The full and the reduced pigment
description: >
  Martinecz, Fig. 3, is `retinasc bode` of this file with `--from light.out --to full.activity`. A run shows the
  response to a dim step.
simulation: {duration: 15 s, sample: 5 ms}
parameters: {arrestin_activity: 0.1, gamma: 100 /s}
modules:
  light: {type: step, at: 1 s, amplitude: 100 /s}
  full: {type: cone_pigment, arrestin_activity: $arrestin_activity, gamma: $gamma}
  reduced: {type: cone_pigment_reduced, arrestin_activity: $arrestin_activity, gamma: $gamma}
connections:
  - light.out -> full.light, reduced.light
record: [full.activity, reduced.activity]

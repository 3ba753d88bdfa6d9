title: The pigment's activity in 10 s of light
description: Martinecz, Fig. 5, which has pool6_activity at 0.1, 1 and 4 times its measured value.
simulation: {duration: 20 s, sample: 5 ms}
parameters: {photons: 1000, pool6_activity: 1, arrestin_activity: 0.1}
modules:
  light: {type: flash, width: 10 s, photons: $photons}
  pigment: {type: cone_pigment_reduced, pool6_activity: $pool6_activity, arrestin_activity: $arrestin_activity}
connections:
  - light.out -> pigment.light
record: [pigment.activity]

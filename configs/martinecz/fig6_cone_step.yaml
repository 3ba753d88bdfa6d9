title: A cone's current in 10 s of light
description: >
  Martinecz, Fig. 6, which has pool6_activity at 0.1, 1 and 4, and no residual activity at all. The pigment drives a
  primate cone's cascade here, and Korenbrot's (2012) in the thesis.
simulation: {duration: 14 s, sample: 2 ms}
parameters: {photons: 5e4, pool6_activity: 1, arrestin_activity: 0.1}
modules:
  light: {type: flash, width: 10 s, photons: $photons}
  cell: {type: cone, pool6_activity: $pool6_activity, arrestin_activity: $arrestin_activity}
connections:
  - light.out -> cell.light
record: [cell.activity, cell.response]

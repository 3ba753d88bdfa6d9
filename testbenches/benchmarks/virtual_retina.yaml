title: Virtual Retina's primate circuit
description: >
  ON and OFF midget and parasol cells after a linear outer layer and a contrast gain control (Wohrer and Kornprobst 2009), at 20
  pixels a degree. That program thins its cells away from the fovea, and has 10,620. Here they are even, and there are 10,600.

simulation: {duration: 2 s, step: 1 ms, sample: 40 ms, precision: single}

parameters: {midgets: 9.06 /deg, parasols: 6.88 /deg}

modules:
  light: {type: frames, rate: 25 Hz, scale: 255, field: 6.4 deg}
  outer: linear_outer_retina
  bipolar: contrast_gain_control
  midget_on: {type: ganglion_layer, density: $midgets, phase: 0 +- 1}
  midget_off: {type: ganglion_layer, density: $midgets, phase: 0 +- 1, sign: -1}
  parasol_on: {type: ganglion_layer, density: $parasols, phase: 0 +- 1, wG: 1, lG: 400 /s, sPool: 0.1 deg}
  parasol_off: {type: ganglion_layer, density: $parasols, phase: 0 +- 1, wG: 1, lG: 400 /s, sPool: 0.1 deg, sign: -1}

connections:
  - light.out -> outer.light
  - outer.out -> bipolar.in
  - bipolar.out -> midget_on.bipolar, midget_off.bipolar, parasol_on.bipolar, parasol_off.bipolar

record: [midget_on.spikes, midget_off.spikes, parasol_on.spikes, parasol_off.spikes]

title: Noisy cones with a surround
description: Photon noise, primate cones, a difference of Gaussians and a low-pass. Set light.path to frames from 0 to 1.

simulation: {duration: 2 s, sample: 40 ms, precision: single}

modules:
  light: {type: frames, rate: 25 Hz, scale: 2e4}
  photons: {type: photon_noise, period: 1 ms}
  cones: {type: primate_cone}
  field: {type: centre_surround, surround: 4}
  bipolar: {type: low_pass, tau: 10 ms}

connections:
  - light.out -> photons.light
  - photons.out -> cones.light
  - cones.response -> field.in
  - field.out -> bipolar.in

record: [bipolar.out]

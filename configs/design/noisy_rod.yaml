title: One photon and the dark noise of the 2010 rod
description: >
  The current of the rod of Houillon et al. (2010), section 5.2, with spontaneous PDE, for `retinasc design`. The flash
  is exactly one photon; --dark-rate adds the spontaneous isomerisations.
simulation: {duration: 40 s, timing: event, sample: 20 ms, tolerance: 1e-7, seed: 1}
modules:
  light: {type: flash, width: 1 ms, photons: 1}
  rhodopsin: rhodopsin
  pde: {type: noisy_pde, period: 20 ms}
  cgmp: cgmp
  calcium: calcium
  cyclase: cyclase
  channels: photocurrent
connections:
  - light.out -> rhodopsin.light
  - rhodopsin.active -> pde.rhodopsin
  - pde.beta -> cgmp.beta
  - cgmp.cgmp -> calcium.cgmp, channels.cgmp
  - calcium.ca -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha
record: [channels.response]

title: The ERG's a-wave
description: A flash of 10 us on a dark-adapted eye, in R* for each rod. The values are where a fit starts.
simulation: {duration: 40 ms, step: 0.1 ms}
modules:
  light: {type: flash, width: 10 us, photons: 8600}
  erg: {type: erg_a_wave, amax: -100 uV, A: 10 /s^2, teff: 3 ms}
connections:
  - light.out -> erg.light
record: [erg.voltage]

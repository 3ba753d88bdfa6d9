title: Sensitivity on a background
description: A pulse of 1 % contrast for 10 ms. Under Weber's law the response would be the same on every background.
simulation: {duration: 0.15 s, timing: event, sample: 0.1 ms}
parameters: {trolands: 100}
modules:
  light: {type: flash, background: $trolands * 60 Hz, width: 10 ms, photons: 0.01 * 10 ms * $trolands * 60 Hz}
  cell: macaque_outer_retina
connections:
  - light.out -> cell.light

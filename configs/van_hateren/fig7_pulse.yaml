title: A macaque's horizontal cell after a pulse of light
description: >
  van Hateren (2005), Fig. 7, with the values that he fitted to the recordings of Smith et al. (2001). The pulse comes
  at 25 ms, and the model is given it 2.82 ms later.
simulation: {duration: 0.3 s, timing: event, sample: 0.1 ms}
parameters: {trolands: 100, contrast: 4, width: 100 ms}
modules:
  light:
    {type: flash, background: $trolands * 60 Hz, at: 27.82 ms, width: $width, photons: $contrast * $width * $trolands * 60 Hz}
  cell:
    {type: macaque_outer_retina, tR: 0.49 ms, tE: 16.8 ms, kb: 1.63e-4 /ms, tC: 2.89 ms, aC: 0.0908, gamma: 0.678,
     ais: 0.0709, tis: 56.9 ms, gt: 151.1 mV, VI: 19.7 mV, mu: 0.733}
connections:
  - light.out -> cell.light
record: [cell.horizontal]

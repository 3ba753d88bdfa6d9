title: One photon in a rod and its bipolar cell
description: Bialek and Owen (1990), Fig. 1a and eq. 11. The membrane's values are illustrative.
simulation: {duration: 8 s, sample: 5 ms}
parameters: {alpha: 1 /s, noise_ratio: 0.245}
modules:
  light: {type: flash, width: 1 us, photons: 1}
  rod: {type: linear_rod, alpha: $alpha}
  membrane: rod_membrane
  bipolar: {type: bipolar_filter, alpha: $alpha, noise_ratio: $noise_ratio}
connections:
  - light.out -> rod.light
  - rod.response -> membrane.current, bipolar.current
record: [rod.response, membrane.voltage, bipolar.voltage]

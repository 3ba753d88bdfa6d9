title: Predicted bipolar response
description: >
  Bialek and Owen's (1990) rod, and the bipolar filter that follows from its time scale. The photon is that of
  one_photon.csv.
parameters: {alpha: 5 /s, noise_ratio: 0.245}
modules:
  light: {type: file, path: one_photon.csv}
  rod: {type: linear_rod, alpha: $alpha}
  bipolar: {type: bipolar_filter, alpha: $alpha, noise_ratio: $noise_ratio}
connections:
  - light.out -> rod.light
  - rod.response -> bipolar.current
record: [rod.response, bipolar.voltage]

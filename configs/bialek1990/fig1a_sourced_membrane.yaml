title: One photon in a rod with a salamander's membrane, and in its bipolar cell
description: >
  Bialek and Owen (1990), Fig. 1a, with the inner segment of Kamiyama et al. (2009) in place of the rod network. The
  pulse takes 1 pA from that model's dark current of 40 pA.
simulation: {duration: 8 / $alpha, timing: event, sample: 0.002 / $alpha}
parameters: {alpha: 1 /s}
modules:
  light: {type: flash, width: 1 us, photons: 1}
  rod: {type: linear_rod, alpha: $alpha}
  dark: {type: constant, value: -40 pA}
  current: sum
  membrane: rod_inner_segment
  bipolar: {type: bipolar_filter, alpha: $alpha}
connections:
  - light.out -> rod.light
  - rod.response -> current.a, bipolar.current
  - dark.out -> current.b
  - current.out -> membrane.channels
record: [rod.response, membrane.voltage, bipolar.voltage]

title: Rods and bipolar cells in dim light
description: >
  Each rod catches its own random photons. A bipolar cell pools 16 rods, and applies the filter of Bialek and Owen
  (1990). That theory is linear, so keep the light dim. An alpha of 10 /s is a time scale that can follow the clip.
simulation: {step: 10 ms, sample: 50 ms}
parameters:
  clip: /usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4
  width: 160
  white: 20 /s
  alpha: 10 /s
modules:
  scene: {type: video, path: $clip, size: $width, white: $white}
  photons: {type: photon_noise, period: 10 ms}
  rods: {type: linear_rod, alpha: $alpha, period: 10 ms}
  pooled: {type: pool, size: 4}
  bipolar: {type: bipolar_filter, alpha: $alpha}
connections:
  - scene.out -> photons.light
  - photons.out -> rods.light
  - rods.response -> pooled.in
  - pooled.out -> bipolar.current
record: [rods.response, bipolar.voltage]

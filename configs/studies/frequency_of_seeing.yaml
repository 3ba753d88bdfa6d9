# retinasc sweep configs/studies/frequency_of_seeing.yaml --vary light.photons=log:1:16:9 --trials 200 --threshold 5.5pA -o seeing.svg
title: Frequency of seeing
description: >
  Each photon adds 1 pA to the peak, so a threshold of 5.5 pA needs six. The share of flashes that are seen is then the
  Poisson probability of six or more.
simulation: {duration: 1.5 s, sample: 20 ms}
modules:
  light: {type: flash, at: 0 s, width: 10 ms, photons: 6}
  photons: {type: photon_noise, period: 10 ms}
  rod: {type: linear_rod, alpha: 4 /s, amplitude: 1 pA, period: 10 ms}
connections:
  - light.out -> photons.light
  - photons.out -> rod.light
record: [rod.response]

title: Pool of rods
description: >
  The mean current of many linear rods in the same dim light, each with its own photons and dark noise. Bialek and Owen
  (1990) put about 50 on one bipolar cell.

parameters:
  rods: 50
  alpha: default
  amplitude: default
  dark_rate: 0.02 /s
  noise_ratio: default
  period: default

inputs: {light: photons.light}
outputs: {response: rods.response}

# A sum of independent Poisson counts is Poisson, and of Gaussians Gaussian, so one module stands exactly for them all.
modules:
  photons: {type: photon_noise, rods: $rods, period: $period}
  rods:
    {type: linear_rod, rods: $rods, alpha: $alpha, amplitude: $amplitude,
     dark_rate: $dark_rate, noise_ratio: $noise_ratio, period: $period}

connections:
  - photons.out -> rods.light

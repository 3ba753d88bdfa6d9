title: Primate rod
description: >
  A primate rod. The model is that of Chen et al. (2024), with the values in the repository
  chrischen2/photoreceptorLinearization; mammalian_cascade explains them.

parameters:
  sigma: 7.07 /s
  g: 4.2 /s^2
  phi: 7.07 /s
  eta: 2.53 /s^2
  cgmp_dark: 15.5 uM
  beta: 25 /s
  K: 0.5
  dark_current: 37.23875 pA

inputs: {light: rhodopsin.light}
outputs: {current: cascade.current, response: cascade.response}

modules:
  rhodopsin: {type: rhodopsin, k_R: $sigma}
  cascade:
    {type: mammalian_cascade, g: $g, phi: $phi, eta: $eta, cgmp_dark: $cgmp_dark, beta: $beta, K: $K,
     dark_current: $dark_current}

connections:
  - rhodopsin.active -> cascade.rhodopsin
  - cascade.cgmp -> cascade.channels

title: Mouse rod
description: >
  A mouse rod. The model is that of Chen et al. (2024), with the values in the repository
  chrischen2/photoreceptorLinearization; mammalian_cascade explains them.

parameters:
  sigma: 7.66 /s
  g: 8 /s^2
  phi: 7.66 /s
  eta: 1.62 /s^2
  cgmp_dark: 13.4 uM
  beta: 25 /s
  K: 0.4
  dark_current: 24.06104 pA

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

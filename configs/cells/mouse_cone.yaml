title: Mouse cone
description: >
  A mouse cone. The model is that of Chen et al. (2024), with the values in the repository
  chrischen2/photoreceptorLinearization; mammalian_cascade explains them.

parameters:
  sigma: 9.74 /s
  g: 10 /s^2
  phi: 9.74 /s
  eta: 761 /s^2
  cgmp_dark: 20 uM
  beta: 2.64 /s
  K: 0.4
  dark_current: 80 pA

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

title: Primate cone
description: >
  A primate cone. The model is that of Chen et al. (2024), with the values in the repository
  chrischen2/photoreceptorLinearization; mammalian_cascade explains them.

parameters:
  sigma: 22 /s
  g: 10 /s^2
  phi: 22 /s
  eta: 2000 /s^2
  cgmp_dark: 35 uM
  beta: 9 /s
  K: 0.5
  dark_current: 428.75 pA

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

title: Peripheral cone
description: >
  A peripheral primate cone, with slow feedback. The model is that of Angueyra et al. (2022), with the values in the repository
  isetbio/isetbio; mammalian_cascade explains them.

parameters:
  sigma: 22 /s
  g: 10 /s^2
  phi: 22 /s
  eta: 2000 /s^2
  cgmp_dark: 20.5 uM
  beta: 9 /s
  K: 0.5
  beta_slow: 0.4 /s
  dark_current: 86.15125 pA

inputs: {light: rhodopsin.light}
outputs: {current: cascade.current, response: cascade.response}

modules:
  rhodopsin: {type: rhodopsin, k_R: $sigma}
  cascade:
    {type: mammalian_cascade, g: $g, phi: $phi, eta: $eta, cgmp_dark: $cgmp_dark, beta: $beta, K: $K,
     dark_current: $dark_current}
  feedback: {type: slow_feedback, rate: $beta_slow}

connections:
  - rhodopsin.active -> cascade.rhodopsin
  - cascade.cgmp -> feedback.cgmp
  - cascade.ca -> feedback.ca
  - feedback.out -> cascade.channels

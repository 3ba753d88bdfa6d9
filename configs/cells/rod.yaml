title: Rod
description: >
  The rod of Houillon, Bessière and Droulez (2010), with the observer whose odds mirror its calcium. Both fall in light.

# `default` leaves a value to the stage that takes it.
parameters:
  k_R: default
  v_RP: default
  k_PDE: default
  beta_dark: default
  beta_sub: default
  eta: default
  kappa: default
  rho: default
  gamma: default
  K_cyc: default
  n_cyc: default
  dark_current: default
  cgmp_dark: auto
  n: default
  T01: default
  T10: default
  lambda: default
  period: default

inputs: {light: rhodopsin.light}
outputs: {ca: calcium.ca, odds: observer.odds, current: channels.current, response: channels.response}

modules:
  rhodopsin: {type: rhodopsin, k_R: $k_R}
  pde: {type: pde, v_RP: $v_RP, k_PDE: $k_PDE, beta_dark: $beta_dark, beta_sub: $beta_sub}
  cgmp: {type: cgmp}
  calcium: {type: calcium, eta: $eta, kappa: $kappa}
  cyclase: {type: cyclase, rho: $rho, gamma: $gamma, K_cyc: $K_cyc, n_cyc: $n_cyc}
  channels: {type: photocurrent, dark_current: $dark_current, cgmp_dark: $cgmp_dark, n: $n}
  likelihood:
    {type: calcium_likelihood, T01: $T01, T10: $T10, lambda: $lambda,
     eta: $eta, kappa: $kappa, rho: $rho, gamma: $gamma, K_cyc: $K_cyc}
  observer: {type: hmm_observer, T01: $T01, T10: $T10, period: $period}

connections:
  - rhodopsin.active -> pde.rhodopsin
  - pde.beta -> cgmp.beta, likelihood.beta
  - cgmp.cgmp -> calcium.cgmp, channels.cgmp
  - calcium.ca -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha
  - likelihood.ratio -> observer.likelihood

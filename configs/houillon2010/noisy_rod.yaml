title: Noisy rod
description: The rod of Houillon et al. (2010), section 5.2, with Poisson photons and spontaneous PDE. Used by Fig. 5.
parameters: {dark_rate: default, T01: default, T10: default, period: 1 ms}
inputs: {light: photons.light}
outputs: {ca: calcium.ca, odds: observer.odds}
modules:
  photons: {type: photon_noise, dark_rate: $dark_rate, period: $period}
  rhodopsin: rhodopsin
  pde: {type: noisy_pde, period: $period}
  cgmp: cgmp
  calcium: calcium
  cyclase: cyclase
  likelihood: {type: calcium_likelihood, T01: $T01, T10: $T10}
  observer: {type: hmm_observer, T01: $T01, T10: $T10, period: $period}
connections:
  - photons.out -> rhodopsin.light
  - rhodopsin.active -> pde.rhodopsin
  - pde.beta -> cgmp.beta, likelihood.beta
  - cgmp.cgmp -> calcium.cgmp
  - calcium.ca -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha
  - likelihood.ratio -> observer.likelihood

title: Rod with a binding cyclase
description: The rod and observer of Houillon and Droulez (2008). A stage of Fig. 2.
parameters: {k1: 5e4, k2: 72, k3: 30, g1: 70, g2: 1.7e-3, eta: 1, kappa: 4, period: 10 ms}  # in uM and s
inputs: {light: pde.light}
outputs: {ca: calcium.ca, odds: observer.odds}
modules:
  pde: instant_pde
  cgmp: cgmp
  calcium: {type: calcium, eta: $eta, kappa: $kappa}
  cyclase: {type: gcap_cyclase, k1: $k1, k2: $k2, k3: $k3, g1: $g1, g2: $g2}
  likelihood:  # In the steady state this cyclase is that of 2010, with these values.
    type: calcium_likelihood
    K_cyc: $k2 / $k1
    rho: $g2 * $k3
    gamma: ($g1 - $g2) * $k3
    eta: $eta
    kappa: $kappa
    T01: matched
    T10: matched
  observer: {type: hmm_observer, T01: matched, T10: matched, period: $period}
connections:
  - pde.beta -> cgmp.beta, likelihood.beta
  - cgmp.cgmp -> calcium.cgmp
  - calcium.ca -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha
  - likelihood.ratio -> observer.likelihood

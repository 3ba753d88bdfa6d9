title: van Hateren's cascade
description: >
  From active pigment to voltage in a primate cone, after van Hateren (2005). The defaults are his generic macaque's. tE
  is the lifetime of active PDE, cb the rate of hydrolysis in darkness, and kb what each troland adds to it. tC is the
  time constant of calcium, and 1 / aC the calcium that halves the cyclase. cGMP (X) and calcium (C) are on the paper's
  scale, whose 1 is written 1 uM. Wire its beta to its hydrolysis, directly or through a hydrolysis_limit.

parameters:
  tE: 8.7 ms
  cb: 2.8e-3 /ms
  kb: 1.6e-4 /ms
  tC: 3 ms
  aC: 0.09
  tm: default
  gamma: default
  ais: default
  tis: default

inputs: {opsin: pde.rhodopsin, hydrolysis: cgmp.beta}
outputs: {beta: pde.beta, voltage: membrane.voltage}

modules:
  pde: {type: pde, v_RP: 1 / $tE, k_PDE: 1 / $tE, beta_dark: $cb, beta_sub: $kb}
  cgmp: {type: cgmp}
  calcium: {type: low_pass, tau: $tC}
  cyclase: {type: cyclase, rho: 0, gamma: 1 uM/ms, K_cyc: 1 uM / $aC, n_cyc: 4}
  membrane: {type: cone_inner_segment, tm: $tm, gamma: $gamma, ais: $ais, tis: $tis}

connections:
  - cgmp.cgmp -> calcium.in, membrane.X
  - calcium.out -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha

title: Calcium feedback on rhodopsin's lifetime
description: >
  Houillon et al. (2010) hold rhodopsin's shut-off rate constant, and propose recoverin as an extension. Calcium-bound
  recoverin inhibits rhodopsin kinase, so R* is shut off sooner when light has lowered calcium. In darkness the rate is
  the paper's. K and n are illustrative, not fitted.
simulation: {duration: 6 s, sample: 5 ms}
parameters: {background: 600 /s, photons: 2000}
modules:
  light: {type: flash, at: 0.5 s, photons: $photons, background: $background}
  rhodopsin:
    type: equations
    inputs: {light: 1/s, ca: uM}
    parameters: {k_R: 12 /s, K: 0.25 uM, n: 2}
    states: {active: 1 >= 0}
    equations:
      - kinase = 1 / (1 + (ca / K)^n)  # the share that recoverin leaves free
      - lifetime = in_darkness(kinase) / (k_R * kinase)
      - dactive/dt = light - active / lifetime
  pde: pde
  cgmp: cgmp
  calcium: calcium
  cyclase: cyclase
  paper: rod
connections:
  - light.out -> rhodopsin.light, paper.light
  - rhodopsin.active -> pde.rhodopsin
  - pde.beta -> cgmp.beta
  - cgmp.cgmp -> calcium.cgmp
  - calcium.ca -> cyclase.ca, rhodopsin.ca
  - cyclase.alpha -> cgmp.alpha
record: [calcium.ca, paper.ca, rhodopsin.lifetime]

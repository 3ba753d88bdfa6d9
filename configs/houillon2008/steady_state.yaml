title: The binding cyclase and its Hill form, settling in steady light
description: Houillon and Droulez (2008), eqs. 12 to 14, beside the cyclase of 2010 with the equivalent values.
simulation: {duration: 30 s, step: 10 ms, start: dark, tolerance: 1e-11}
parameters: {intensity: 100 /s, k1: 5e4, k2: 72, k3: 30, g1: 70, g2: 1.7e-3}  # in uM and s
modules:
  light: {type: constant, value: $intensity}
  cell: {type: binding_rod.yaml, k1: $k1, k2: $k2, k3: $k3, g1: $g1, g2: $g2}
  pde: instant_pde
  cgmp: cgmp
  calcium: {type: calcium, eta: 1, kappa: 4}
  cyclase: {type: cyclase, K_cyc: $k2 / $k1, rho: $g2 * $k3, gamma: ($g1 - $g2) * $k3}
connections:
  - light.out -> cell.light, pde.light
  - pde.beta -> cgmp.beta
  - cgmp.cgmp -> calcium.cgmp
  - calcium.ca -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha
record: [cell.ca, cell.odds, calcium.ca]

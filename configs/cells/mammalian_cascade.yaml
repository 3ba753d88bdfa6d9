title: Mammalian cascade
description: >
  From active pigment to current in a mammalian photoreceptor, after Angueyra et al. (2022) and Chen et al. (2024). The
  defaults are a primate cone's. g is the gain of PDE activation, eta its spontaneous rate, and K the calcium that halves
  the cyclase. Calcium is relative to darkness, where it is 1 uM. Wire its cgmp to its
  channels, directly or through a slow_feedback.

parameters:
  g: 10 /s^2                # PDE activity made per R*
  phi: 22 /s                # rate of PDE shut-off
  eta: 2000 /s^2            # spontaneous activation of PDE
  cgmp_dark: 35 uM
  beta: 9 /s                # rate of calcium extrusion
  K: 0.5                    # relative calcium that halves the cyclase's activity
  dark_current: 428.75 pA   # only scales the outputs

inputs: {rhodopsin: pde.rhodopsin, channels: [calcium.cgmp, channels.cgmp]}
outputs: {current: channels.current, response: channels.response, ca: calcium.ca, cgmp: cgmp.cgmp}

modules:
  pde: {type: pde, v_RP: $g * 1 s, k_PDE: $phi, beta_sub: 1 /s, beta_dark: $eta / $phi}
  cgmp: {type: cgmp}
  calcium: {type: calcium, n: 3, cgmp_ref: $cgmp_dark, eta: $beta * 1 uM / $cgmp_dark, kappa: $beta}
  cyclase: {type: cyclase, rho: 0, gamma: $eta / $phi * $cgmp_dark * (1 + $K^-4), K_cyc: $K * 1 uM, n_cyc: 4}
  channels: {type: photocurrent, dark_current: $dark_current, cgmp_dark: $cgmp_dark, n: 3}

connections:
  - pde.beta -> cgmp.beta
  - calcium.ca -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha

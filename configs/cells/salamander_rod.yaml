title: Salamander rod
description: >
  The voltage of a salamander's rod. It is the inner segment of Kamiyama, Wu and Usui (2009), driven by the outer segment
  that they took from Torre et al. (1990).

parameters:
  Cm: default
  gh: default
  gKv: default
  gL: default
  gCa: default
  Jex: default
  gCl: default
  gKCa: default

inputs: {light: rhodopsin.light}
outputs: {voltage: membrane.voltage, current: membrane.current}

modules:
  rhodopsin: {type: torre_rhodopsin}
  pde: {type: torre_pde}
  cgmp: {type: cgmp}
  channels: {type: torre_channels}
  calcium: {type: torre_calcium}
  cyclase: {type: cyclase, rho: 0, gamma: 65.6 uM/s, K_cyc: 0.1 uM, n_cyc: 4}
  membrane: {type: rod_inner_segment, Cm: $Cm, gh: $gh, gKv: $gKv, gL: $gL, gCa: $gCa, Jex: $Jex, gCl: $gCl, gKCa: $gKCa}

connections:
  - rhodopsin.active -> pde.rhodopsin
  - pde.beta -> cgmp.beta
  - cgmp.cgmp -> channels.cgmp
  - channels.current -> calcium.current, membrane.channels
  - calcium.ca -> cyclase.ca
  - cyclase.alpha -> cgmp.alpha

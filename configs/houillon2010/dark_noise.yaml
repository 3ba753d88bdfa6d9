title: The rate of cGMP hydrolysis in darkness
description: Houillon et al. (2010), section 5.2. PDE subunits switch on and off at random.
simulation: {duration: 100 s, step: $period, sample: 200 ms, seed: 1}
parameters: {k_on: 2500 /s, k_off: 0.45 /s, period: 20 ms}
modules:
  rhodopsin: {type: constant, value: 0}
  pde: {type: noisy_pde, k_on: $k_on, k_off: $k_off, period: $period}
connections:
  - rhodopsin.out -> pde.rhodopsin
record: [pde.beta]

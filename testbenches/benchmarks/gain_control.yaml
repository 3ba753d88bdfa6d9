title: Contrast gain control
description: >
  The outer layer and the gain control of Virtual Retina (Wohrer and Kornprobst 2009). The surround is a blur of a state,
  and a second blur lies inside the loop that sets the bipolar cell's leak. Set light.path to frames from 0 to 1.

simulation: {duration: 2 s, sample: 40 ms, precision: single}

modules:
  light: {type: frames, rate: 25 Hz, scale: 255}
  optics: {type: blur, sigma: 0.6}
  centre: {type: low_pass, tau: 10 ms}
  wider: {type: blur, sigma: 2}
  surround: {type: low_pass, tau: 10 ms}
  bipolar:
    type: equations
    inputs: {centre: 1/s, surround: 1/s, inhibition: 1}
    parameters: {gain: 1500, white: 255, leak: 5 /s, feedback: 100 /s, tau: 30 ms, sustained: 0.7}
    states: {v: 1, recent: 1}
    equations:
      - dv/dt = gain / white * (centre - surround) - (leak + feedback * inhibition) * v
      - drecent/dt = (v - recent) / tau
      - energy = v^2
      - transient = v - sustained * recent
  pooling: {type: blur, sigma: 4}
  amacrine: {type: low_pass, tau: 10 ms}

connections:
  - light.out -> optics.in
  - optics.out -> centre.in
  - centre.out -> wider.in, bipolar.centre
  - wider.out -> surround.in
  - surround.out -> bipolar.surround
  - bipolar.energy -> pooling.in
  - pooling.out -> amacrine.in
  - amacrine.out -> bipolar.inhibition

record: [bipolar.transient]

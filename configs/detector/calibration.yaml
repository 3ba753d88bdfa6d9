title: The observer as a light detector
description: >
  The light switches at random. With the likelihood of the photon counts and the true switching probabilities, the
  observer gives the probability that the light was on in the period just counted.
simulation: {duration: 10 s, step: $period, seed: 1}
parameters: {low: 20 /s, high: 80 /s, T01: 0.01, T10: 0.02, period: 10 ms}
modules:
  light: {type: telegraph, low: $low, high: $high, T01: $T01, T10: $T10, period: $period}
  photons: {type: photon_noise, period: $period}
  likelihood: {type: poisson_likelihood, low: $low, high: $high, period: $period}
  observer: {type: hmm_observer, T01: $T01, T10: $T10, period: $period}
connections:
  - light.out -> photons.light
  - photons.count -> likelihood.count
  - likelihood.ratio -> observer.likelihood
record: [light.lit, observer.probability]

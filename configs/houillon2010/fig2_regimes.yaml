title: The observer settling under a constant likelihood
description: Houillon et al. (2010), Fig. 2. It oscillates if T01 + T10 is above 1, and settles in one tick at 1.
simulation: {duration: 30 ms}
parameters: {T01: 0.1, T10: 0.1, steady_odds: 10}
modules:
  likelihood:  # eq. 25
    type: constant
    value: $steady_odds * (1 - $T01 + $T10 * $steady_odds) / ($T01 + (1 - $T10) * $steady_odds)
  observer: {type: hmm_observer, T01: $T01, T10: $T10, initial: {odds: 0}}
connections:
  - likelihood.out -> observer.likelihood
record: [observer.odds]

title: Estimating dim light from 50 rods
description: >
  Bialek and Owen (1990), eq. 6. The light switches at random between darkness and the rods' own rate of dark events.
  Each filter after `tuned` has one value wrong by the factor `wrong`. Gains and offsets are left to the testbench.
simulation: {duration: 400 s, step: $period, tolerance: 1e-4, seed: 1}
parameters:
  high: 0.02 /s
  dark_rate: 0.02 /s
  tau: 4 s  # the light's correlation time
  period: 100 ms
  switching: $period / (2 * $tau + $period)  # per tick
  wrong: 4
modules:
  light: {type: telegraph, low: 0, high: $high, T01: $switching, T10: $switching, period: $period}
  rods: {type: rod_pool, dark_rate: $dark_rate, period: $period}
  tuned: {type: two_stage_filter.yaml, correlation_time: $tau}
  low_alpha: {type: two_stage_filter.yaml, correlation_time: $tau, alpha: 1 / $wrong}
  high_alpha: {type: two_stage_filter.yaml, correlation_time: $tau, alpha: $wrong}
  low_ratio: {type: two_stage_filter.yaml, correlation_time: $tau, noise_ratio: 0.245 / $wrong}
  high_ratio: {type: two_stage_filter.yaml, correlation_time: $tau, noise_ratio: 0.245 * $wrong}
  short_tau: {type: two_stage_filter.yaml, correlation_time: $tau / $wrong}
  long_tau: {type: two_stage_filter.yaml, correlation_time: $tau * $wrong}
connections:
  - light.out -> rods.light
  - rods.response -> tuned.current, low_alpha.current, high_alpha.current, low_ratio.current, high_ratio.current
  - rods.response -> short_tau.current, long_tau.current
record:
  [light.out, rods.response, tuned.estimate, low_alpha.estimate, high_alpha.estimate, low_ratio.estimate,
   high_ratio.estimate, short_tau.estimate, long_tau.estimate]

title: A fast loop, a slow loop, and their weighted sum
description: >
  Martinecz, eq. 4, with the two fastest rates of the pigment. Each output has a gain of 1 in steady light.
parameters: {order: 0.2, fast: 60 /s, slow: 2.5 /s}
inputs: {in: [fast.in, slow.in, integral.in]}
outputs: {fast: fast.out, slow: slow.out, both: scaled.out}
modules:
  fast: {type: low_pass, tau: 1 / $fast}
  slow: {type: low_pass, tau: 1 / $slow}
  integral: {type: fractional_integral, order: $order, loops: 2, fastest: $fast, spacing: $slow / $fast}
  scaled: {type: gain, factor: "$fast * 1 s / (1 + ($fast / $slow)^$order)"}
connections:
  - integral.out -> scaled.in

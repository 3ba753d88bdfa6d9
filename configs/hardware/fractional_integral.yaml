title: A half-order integral
description: For `retinasc hw`. Each of its loops is ten times as slow as the one before.
simulation: {duration: 10 s, step: 1 ms, sample: 10 ms}
modules:
  pulse: {type: flash, at: 500 ms, width: 3 s, photons: 3}
  integral: {type: fractional_integral, order: 0.5, spacing: 0.1, loops: 4, fastest: 10 /s}
connections:
  - pulse.out -> integral.in
record: [integral.out]

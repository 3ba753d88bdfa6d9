title: The impulse response of a chain of leaky loops
description: Martinecz, Fig. 2 and eq. 4. On logarithmic axes it follows t^(order − 1).
simulation: {duration: 1000 s, timing: event, sample: 2 s}
parameters: {order: 0.5, spacing: 0.1, loops: 6}
modules:
  impulse: {type: flash, width: 1 us, photons: 1}
  integral: {type: fractional_integral, order: $order, spacing: $spacing, loops: $loops}
connections:
  - impulse.out -> integral.in
record: [integral.out]

title: Snow through first-order filters and a fractional integral
description: Martinecz, section 3.2. Each flake stays on its cell for `dwell`.
simulation: {duration: 5 s, timing: event, sample: 10 ms}
parameters: {dwell: 10 ms}
modules:
  scene: {type: snow, size: 25x10, rate: 1 / $dwell, density: 0.05, amplitude: 1000}
  loops: two_loops.yaml
connections:
  - scene.out -> loops.in
record: [scene.out, loops.fast, loops.slow, loops.both]

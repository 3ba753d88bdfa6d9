title: The trail of a moving spot
description: Martinecz, Fig. 4. The weighted sum keeps the spot sharp, and adds a faint trail.
simulation: {duration: 1 s, timing: event, sample: 10 ms}
parameters: {speed: 60 /s}
modules:
  scene: {type: spot, size: 64x13, radius: 3, start: -36, speed: $speed}
  loops: two_loops.yaml
connections:
  - scene.out -> loops.in
record: [scene.out, loops.fast, loops.slow, loops.both]

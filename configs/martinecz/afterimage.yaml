title: A negative afterimage
description: >
  Martinecz, sections 2.2.2 and 3.8. Four colours for 30 s, then white. Neighbours share their used pigment, so the
  retinoid cycle sees a blurred image.
simulation: {duration: 60 s, timing: event, sample: 500 ms, start: dark}
parameters: {sharing: 2}
modules:
  scene: {type: video, path: afterimage, rate: 2 /min, colour: rgb, size: 48x12, black: 1e5, white: 1e6}
  shared: {type: blur, sigma: $sharing}
  cycle: retinoid_cycle
  caught: product
connections:
  - scene.out -> shared.in, caught.in
  - shared.out -> cycle.light
  - cycle.ready -> caught.factor
record: [scene.out, caught.out]

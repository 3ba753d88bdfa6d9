title: Cones in colour
description: A cone for each of the clip's red, green and blue, which stand in for the three kinds of cone.
simulation: {step: 5 ms, sample: 50 ms}
parameters:
  clip: /usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4
  width: 96
  white: 2e4 /s
modules:
  scene: {type: video, path: $clip, size: $width, colour: rgb, white: $white}
  optics: {type: blur, sigma: 0.5}
  cones: cone
connections:
  - scene.out -> optics.in
  - optics.out -> cones.light
record: [cones.activity, cones.response]

title: A primate retina looks at a clip
description: Each layer of primate_retina, from the cones to the spikes of four kinds of ganglion cell.
simulation: {duration: 4 s, sample: 40 ms, precision: single}
parameters:
  clip: /usr/lib/python3/dist-packages/imageio/resources/images/cockatoo.mp4
  width: 160
  field: 8 deg
modules:
  scene: {type: video, path: $clip, size: $width, field: $field, colour: rgb, white: 1}
  retina: primate_retina
connections:
  - scene.out -> retina.video
record:
  [retina.l_cones, retina.m_cones, retina.s_cones, retina.horizontal, retina.bipolar, retina.midget_on, retina.midget_off,
   retina.parasol_on, retina.parasol_off]

title: Primate retina
description: >
  A patch of a macaque's retina that looks at a display, from photons to spikes. Feed it linear red, green and blue from 0 to 1,
  with a field in degrees. The cones and the horizontal cells are those of van Hateren (2005), and the gain control and the
  ganglion cells those of Virtual Retina (Wohrer and Kornprobst 2009).
caveat: >
  No paper has tested it as a whole. These couplings are our own composition: an L and an M cone at every place, whose mean
  drives the horizontal cells through a blur; S cones that drive nothing; and the bipolar cell's difference from the horizontal
  cell, which through a blur and a gain takes the place of Virtual Retina's outer layer.

parameters:
  luminance: 100 cd/m^2    # of the display's white
  black: 1 cd/m^2
  pupil: 3 mm
  s_density: 7 /deg
  cone_spread: 0.02 deg    # the blur by the gap junctions between L and M cones
  bipolar_spread: 0.03 deg # that by a bipolar cell's dendrites
  coupling: 0.15 /mV       # from the outer retina to the gain control
  midget_density: 20 /deg
  parasol_density: 15 /deg
  noise: default           # of the ganglion cells

inputs: {video: [l_light.in, m_light.in, s_light.in]}
outputs:
  l_cones: l_cones.voltage
  m_cones: m_cones.voltage
  s_cones: s_cones.voltage
  horizontal: outer.horizontal
  bipolar: bipolar.out
  midget_on: midget_on.spikes
  midget_off: midget_off.spikes
  parasol_on: parasol_on.spikes
  parasol_off: parasol_off.spikes

modules:
  l_light: {type: display, receptor: macaque_l, luminance: $luminance, black: $black, pupil: $pupil}
  m_light: {type: display, receptor: macaque_m, luminance: $luminance, black: $black, pupil: $pupil}
  s_light: {type: display, receptor: macaque_s, luminance: $luminance, black: $black, pupil: $pupil}
  s_places: {type: resample, density: $s_density}
  l_photons: photon_noise
  m_photons: photon_noise
  s_photons: photon_noise
  l_cones: macaque_cone
  m_cones: macaque_cone
  s_cones: macaque_cone

  l_plus_m: sum
  cone_mean: {type: gain, factor: 0.5}
  pedicles: {type: blur, sigma: $cone_spread}
  outer: horizontal_feedback

  inverted: {type: gain, factor: -1}
  contrast: sum
  dendrites: {type: blur, sigma: $bipolar_spread}
  current: {type: gain, factor: $coupling}
  bipolar: contrast_gain_control

  midget_on: {type: ganglion_layer, density: $midget_density, noise: $noise, phase: 0 +- 1}
  midget_off: {type: ganglion_layer, density: $midget_density, noise: $noise, phase: 0 +- 1, sign: -1}
  parasol_on:
    {type: ganglion_layer, density: $parasol_density, noise: $noise, phase: 0 +- 1, wG: 1, lG: 400 /s, sPool: 0.1 deg}
  parasol_off:
    {type: ganglion_layer, density: $parasol_density, noise: $noise, phase: 0 +- 1, wG: 1, lG: 400 /s, sPool: 0.1 deg, sign: -1}

connections:
  - l_light.out -> l_photons.light
  - m_light.out -> m_photons.light
  - s_light.out -> s_places.in
  - s_places.out -> s_photons.light
  - l_photons.out -> l_cones.light
  - m_photons.out -> m_cones.light
  - s_photons.out -> s_cones.light

  - l_cones.voltage -> l_plus_m.a
  - m_cones.voltage -> l_plus_m.b
  - l_plus_m.out -> cone_mean.in
  - cone_mean.out -> pedicles.in
  - pedicles.out -> outer.cone

  - outer.bipolar -> inverted.in
  - outer.horizontal -> contrast.a
  - inverted.out -> contrast.b
  - contrast.out -> dendrites.in
  - dendrites.out -> current.in
  - current.out -> bipolar.in

  - bipolar.out -> midget_on.bipolar, midget_off.bipolar, parasol_on.bipolar, parasol_off.bipolar

title: Linear outer retina
description: >
  The outer layer of Virtual Retina (Wohrer and Kornprobst 2009): a centre, less a wider and later surround. The defaults are
  those of a primate's fovea. It has no phototransduction, so it does not adapt to the light.
caveat: Its values are those of the program jahuth/virtualretina, and were not checked against the paper.

parameters:
  white: 255 /s    # the light that counts as 1
  sC: 0.03 deg     # the centre's blur
  tC: 10 ms        # and its time constant
  sS: 0.1 deg      # the surround's further blur
  tS: 10 ms        # and its further time constant

inputs: {light: centre_blur.in}
outputs: {out: current.out}

modules:
  centre_blur: {type: blur, sigma: $sC}
  centre: {type: low_pass, tau: $tC}
  surround_blur: {type: blur, sigma: $sS}
  surround: {type: low_pass, tau: $tS}
  inverted: {type: gain, factor: -1}
  difference: sum
  current: {type: gain, factor: 10 / $white}

connections:
  - centre_blur.out -> centre.in
  - centre.out -> surround_blur.in, difference.a
  - surround_blur.out -> surround.in
  - surround.out -> inverted.in
  - inverted.out -> difference.b
  - difference.out -> current.in

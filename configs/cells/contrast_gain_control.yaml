title: Contrast gain control
description: >
  The bipolar cells of Virtual Retina (Wohrer and Kornprobst 2009). Amacrine cells pool the square of their potential, and
  shunt them by it. So at high contrast they respond less and sooner. The defaults are those of a primate's fovea.

parameters:
  g0: default
  lA: default
  sA: 0.2 deg    # the amacrine cells' blur
  tA: 10 ms      # and their time constant

inputs: {in: bipolar.in}
outputs: {out: bipolar.out, shunt: amacrine.out}

modules:
  bipolar: {type: shunted_bipolar, g0: $g0, lA: $lA}
  pool: {type: blur, sigma: $sA}
  amacrine: {type: low_pass, tau: $tA}

connections:
  - bipolar.feedback -> pool.in
  - pool.out -> amacrine.in
  - amacrine.out -> bipolar.shunt

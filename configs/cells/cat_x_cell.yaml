title: Cat X cell
description: >
  A cat's X ganglion cell, from light to spikes, as in Virtual Retina (Wohrer and Kornprobst 2009). It is an ON cell, or with
  sign: -1 an OFF cell. That program gives it a noise of 0.1.

parameters:
  white: 255 /s
  sC: 0.88 deg
  tC: 10 ms
  sS: 2.35 deg
  tS: 10 ms
  wU: 0.5        # the share of a steady signal that the undershoot takes away
  tU: 0.2 s      # with this time constant
  g0: default
  lA: default
  sA: 2.5 deg
  tA: 10 ms
  sign: default
  wG: 0.7
  tG: 30 ms
  lG: default
  i0: default
  sPool: 0 deg
  density: default
  leak: default
  refractory: default
  noise: default
  phase: default

inputs: {light: outer.light}
outputs: {bipolar: bipolar.out, drive: ganglion.drive, potential: ganglion.potential, spikes: ganglion.spikes}

modules:
  outer: {type: linear_outer_retina, white: $white, sC: $sC, tC: $tC, sS: $sS, tS: $tS}
  undershoot: {type: lead_lag, tau: $tU, b0: 1 - $wU, b1: 1}
  bipolar: {type: contrast_gain_control, g0: $g0, lA: $lA, sA: $sA, tA: $tA}
  ganglion:
    {type: ganglion_layer, sign: $sign, wG: $wG, tG: $tG, lG: $lG, i0: $i0, sPool: $sPool, density: $density,
     leak: $leak, refractory: $refractory, noise: $noise, phase: $phase}

connections:
  - outer.out -> undershoot.in
  - undershoot.out -> bipolar.in
  - bipolar.out -> ganglion.bipolar

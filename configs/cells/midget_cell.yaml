title: Midget cell
description: >
  A primate's foveal midget ganglion cell, from light to spikes, as in Virtual Retina (Wohrer and Kornprobst 2009). It is an ON
  cell, or with sign: -1 an OFF cell.

parameters:
  white: default
  sC: default
  tC: default
  sS: default
  tS: default
  g0: default
  lA: default
  sA: default
  tA: default
  sign: default
  wG: default
  tG: default
  lG: default
  i0: default
  sPool: default
  density: 20 /deg
  leak: default
  refractory: default
  noise: default
  phase: default

inputs: {light: outer.light}
outputs: {bipolar: bipolar.out, drive: ganglion.drive, potential: ganglion.potential, spikes: ganglion.spikes}

modules:
  outer: {type: linear_outer_retina, white: $white, sC: $sC, tC: $tC, sS: $sS, tS: $tS}
  bipolar: {type: contrast_gain_control, g0: $g0, lA: $lA, sA: $sA, tA: $tA}
  ganglion:
    {type: ganglion_layer, sign: $sign, wG: $wG, tG: $tG, lG: $lG, i0: $i0, sPool: $sPool, density: $density,
     leak: $leak, refractory: $refractory, noise: $noise, phase: $phase}

connections:
  - outer.out -> bipolar.in
  - bipolar.out -> ganglion.bipolar

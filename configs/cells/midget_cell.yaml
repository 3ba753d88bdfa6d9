title: Midget cell
description: >
  A primate's foveal midget ganglion cell, from light to spikes, as in Virtual Retina (Wohrer and Kornprobst 2009). It is an ON
  cell, or with sign: -1 an OFF cell.

parameters:
  white: 255 /s
  sC: 0.03 deg
  tC: 10 ms
  sS: 0.1 deg
  tS: 10 ms
  g0: default
  lA: default
  sA: 0.2 deg
  tA: 10 ms
  sign: default
  wG: 0.7
  tG: 30 ms
  lG: default
  i0: default
  sPool: 0 deg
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

title: Ganglion layer
description: >
  The ganglion cells of Virtual Retina (Wohrer and Kornprobst 2009). The bipolar signal is made transient, rectified and
  pooled, and drives spiking cells at a density of their own. The defaults are those of an ON midget cell.

parameters:
  sign: default
  wG: 0.7        # the share of a steady signal that is taken away
  tG: 30 ms      # with this time constant
  lG: default
  i0: default
  sPool: 0 deg   # the blur of the drive
  density: default
  leak: default
  refractory: default
  noise: default
  phase: default

inputs: {bipolar: transient.in}
outputs: {drive: cells.out, potential: spiking.potential, spikes: spiking.spikes}

modules:
  transient: {type: lead_lag, tau: $tG, b0: 1 - $wG, b1: 1}
  synapse: {type: ganglion_rectifier, sign: $sign, lG: $lG, i0: $i0}
  pool: {type: blur, sigma: $sPool}
  cells: {type: resample, density: $density}
  spiking: {type: integrate_and_fire, leak: $leak, refractory: $refractory, noise: $noise, phase: $phase}

connections:
  - transient.out -> synapse.in
  - synapse.drive -> pool.in
  - pool.out -> cells.in
  - cells.out -> spiking.drive

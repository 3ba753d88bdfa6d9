# retinasc sweep configs/studies/weber_adaptation.yaml --vary light.background=log:100:1e5:10 -o weber.svg
title: Weber adaptation of a primate cone
description: The peak after one dim flash is the cone's sensitivity. On bright backgrounds it falls about as they rise.
simulation: {duration: 300 ms, step: 0.5 ms}
modules:
  light: {type: flash, at: 0 s, width: 1 ms, photons: 1, background: 0 /s}
  cell: primate_cone
connections:
  - light.out -> cell.light
record: [cell.response]

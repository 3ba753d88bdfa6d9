# retinasc sweep configs/studies/intensity_response.yaml --vary light.photons=log:0.03:3000:11 -o intensity.svg
title: Intensity and response of a mouse rod
description: The peak grows in proportion to dim flashes, and then saturates, while the response goes on lengthening.
simulation: {duration: 2 s, sample: 2 ms}
modules:
  light: {type: flash, at: 0 s, width: 10 ms, photons: 10}
  cell: mouse_rod
connections:
  - light.out -> cell.light
record: [cell.response]

title: A row of ganglion cells under a drifting grating
description: The contrast is low enough for the cells to be linear. That in the middle is recorded.
simulation: {duration: 3 s, sample: 5 ms}
parameters: {cell: midget_cell, wavelength: 0.5 deg}
modules:
  light:
    {type: grating, size: 201x1, pitch: 0.01 deg, rate: 200 Hz, mean: 127.5 /s, contrast: 1e-5, frequency: 1 Hz,
     wavelength: $wavelength}
  cells: {type: $cell, density: 100 /deg}
  middle: {type: pick, x: 100}
connections:
  - light.out -> cells.light
  - cells.drive -> middle.in
record: [middle.out]

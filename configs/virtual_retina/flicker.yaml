title: A ganglion cell in flicker
description: The whole field flickers about half of white. At high contrast, the gain control makes the cell quicker.
simulation: {duration: 3 s, sample: 1 ms}
parameters: {cell: parasol_cell, contrast: 0.5, frequency: 4 Hz}
modules:
  light: {type: sine, mean: 127.5 /s, amplitude: $contrast * 127.5 Hz, period: 1 / $frequency}
  cell: {type: $cell}
connections:
  - light.out -> cell.light
record: [light.out, cell.bipolar, cell.drive, cell.spikes]

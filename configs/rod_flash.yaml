title: A rod and its bipolar cell after a flash
simulation: {duration: 10 s, sample: 5 ms}
modules:
  light: {type: flash, at: 1 s, width: 10 ms, photons: 200}
  cell: {type: rod}
  bipolar: {type: bipolar_filter, alpha: 2 /s}
connections:
  - light.out -> cell.light
  - cell.response -> bipolar.current
record: [cell.ca, cell.current, bipolar.voltage]

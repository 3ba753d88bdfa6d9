simulation: {duration: 5 s, sample: 10 ms}
modules:
  light: {type: flash, at: 0.5 s, photons: 200}
  cell: {type: rod}
  buffer: {type: buffer, k_off: 5 /s}
  adc: {type: adc, lsb: 2 pA}
connections:
  - light.out -> cell.light
  - cell.ca -> buffer.ca
  - cell.response -> adc.in
record: [cell.ca, cell.response, buffer.bound, adc.out]

simulation: {duration: 200 ms, sample: 50 ms, start: dark}
modules:
  scene: {type: grating, size: 4x2, rate: 20, mean: 100, wavelength: 4, frequency: 2.5}
  light: {type: step, at: 0, amplitude: 100}
  cell: {type: rhodopsin, k_R: 20}
connections: [light.out -> cell.light]
record: [scene.out, cell.active]

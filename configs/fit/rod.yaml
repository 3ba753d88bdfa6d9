title: Primate rod
description: A packaged rod, under the light that is logged in a recording.
modules:
  light: {type: file, path: flashes.csv, column: light}
  cell: primate_rod
connections:
  - light.out -> cell.light
record: [light.out, cell.current, cell.response]

title: Peripheral cone
description: A packaged cone, under the light in the second column of a table. Name yours with --set light.path=TABLE.
modules:
  light: {type: file, path: flashes.csv, column: 2}
  cell: peripheral_cone
connections:
  - light.out -> cell.light
record: [light.out, cell.current]

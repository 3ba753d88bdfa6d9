$schema: pipeline.schema.json
version: 1
title: Every key of version 1
description: >
  A step of light into rhodopsin, a written low-pass filter, a table and a gain in fixed point.
x-step: &step {type: step, at: 0, amplitude: $light}
simulation:
  duration: 200 ms
  timing: clocked
  step: 1 ms
  sample: 50 ms
  coupling: joint
  start: dark
  precision: double
  tolerance: 1e-9
  seed: 3
  threads: 1
parameters: {light: 100 /s, rate: 10 /s}
inputs: {}
outputs: {active: cell.active}
modules:
  light: *step
  cell: {type: cell.yaml, rate: 2 * $rate}
  slow:
    type: equations
    inputs: {drive: 1/s}
    parameters: {tau: 0.1 s}
    states: {level: 1/s}
    initial: {level: 40 /s}
    equations:
      - dlevel/dt = (drive - level) / tau
  table: {type: file, path: table.csv, column: ca, interpolation: linear}
  twice: {type: gain, factor: 2, hardware: {model: fixed, word_length: 24}}
connections:
  - light.out -> cell.light, slow.drive
  - table.out -> twice.in
record: [cell.active, slow.level, table.out, twice.out]
hardware: {model: exact}

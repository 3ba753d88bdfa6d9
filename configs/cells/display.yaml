title: Display
description: >
  Linear RGB from 0 to 1 on a display, as one receptor's R*/s. A grey mosaic or a scalar counts as equal red, green and
  blue. A video needs white: 1, and colour: rgb to keep its colours.

parameters:
  luminance: default
  black: 0 cd/m^2
  pupil: default
  receptor: default
  primaries: default
  primaries_columns: default
  primaries_unit: default
  peak: default
  pigment: default
  pigment_column: default
  pigment_unit: default
  per_troland: default
  per_scotopic_troland: default
  focal_length: default
  area: default
  decimal: default

inputs: {in: pixels.in}
outputs: {out: light.out}

modules:
  pixels:
    {type: display_primaries, luminance: $luminance, black: $black, pupil: $pupil, receptor: $receptor,
     primaries: $primaries, primaries_columns: $primaries_columns, primaries_unit: $primaries_unit, peak: $peak,
     pigment: $pigment, pigment_column: $pigment_column, pigment_unit: $pigment_unit, per_troland: $per_troland,
     per_scotopic_troland: $per_scotopic_troland, focal_length: $focal_length, area: $area, decimal: $decimal}
  # Black is a dim white. It comes from a source of its own, so that it too is off in darkness.
  backlight: {type: constant, value: 1}
  unlit:
    {type: display_primaries, luminance: $black, pupil: $pupil, receptor: $receptor,
     primaries: $primaries, primaries_columns: $primaries_columns, primaries_unit: $primaries_unit, peak: $peak,
     pigment: $pigment, pigment_column: $pigment_column, pigment_unit: $pigment_unit, per_troland: $per_troland,
     per_scotopic_troland: $per_scotopic_troland, focal_length: $focal_length, area: $area, decimal: $decimal}
  light: {type: sum}

connections:
  - backlight.out -> unlit.in
  - pixels.out -> light.a
  - unlit.out -> light.b

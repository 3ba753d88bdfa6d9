title: Horizontal cell's feedback
description: >
  A macaque's H1 horizontal cell, whose voltage is subtracted from the cone's at their synapse. The model and its generic
  values are those of van Hateren (2005). Both outputs fall in light. In a mosaic, which needs a field, the horizontal
  cells pool their drive over two lengths.
caveat: >
  The pooling in a mosaic is our own composition. Its lengths and weight are from van Hateren (2007), whose other values
  differ.

parameters:
  gt: default
  Vk: default
  Vn: default
  VI: default
  mu: default
  ta: default
  t1: default
  t2: 4 ms
  th: 20 ms
  length: 20 um
  second_length: 300 um
  second_weight: 0.85

inputs: {cone: synapse.cone}
outputs: {bipolar: bipolar.out, horizontal: horizontal.out}

modules:
  synapse: {type: cone_synapse, gt: $gt, Vk: $Vk, Vn: $Vn, VI: $VI, mu: $mu, ta: $ta, t1: $t1}
  bipolar: {type: variable_low_pass, tau: $t2}
  spread: {type: exponential_spread, length: $length, second_length: $second_length, second_weight: $second_weight}
  horizontal: {type: variable_low_pass, tau: $th}

connections:
  - synapse.release -> bipolar.in
  - synapse.aI -> bipolar.factor, horizontal.factor
  - bipolar.out -> spread.in
  - spread.out -> horizontal.in
  - horizontal.out -> synapse.horizontal

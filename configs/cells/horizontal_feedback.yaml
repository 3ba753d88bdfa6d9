title: Horizontal cell's feedback
description: >
  A macaque's H1 horizontal cell, whose voltage is subtracted from the cone's at their synapse. The model and its generic
  values are those of van Hateren (2005). Both outputs fall in light.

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

inputs: {cone: synapse.cone}
outputs: {bipolar: bipolar.out, horizontal: horizontal.out}

modules:
  synapse: {type: cone_synapse, gt: $gt, Vk: $Vk, Vn: $Vn, VI: $VI, mu: $mu, ta: $ta, t1: $t1}
  bipolar: {type: variable_low_pass, tau: $t2}
  spread: {type: exponential_spread}
  horizontal: {type: variable_low_pass, tau: $th}

connections:
  - synapse.release -> bipolar.in
  - synapse.aI -> bipolar.factor, horizontal.factor
  - bipolar.out -> spread.in
  - spread.out -> horizontal.in
  - horizontal.out -> synapse.horizontal

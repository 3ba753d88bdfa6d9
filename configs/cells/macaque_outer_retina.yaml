title: Macaque outer retina
description: >
  A macaque's cone and H1 horizontal cell, with its feedback. The model and its generic values are those of van Hateren
  (2005); van_hateren_cascade and horizontal_feedback explain them.

parameters:
  per_troland: default
  tR: default
  tE: 8.7 ms
  cb: default
  kb: default
  tC: default
  aC: 0.09
  tm: default
  gamma: default
  ais: default
  tis: default
  gt: default
  Vk: default
  Vn: default
  VI: default
  mu: default
  ta: default
  t1: default
  t2: default
  th: default
  length: default
  second_length: default
  second_weight: default

inputs: {light: cone.light}
outputs: {cone: cone.voltage, bipolar: feedback.bipolar, horizontal: feedback.horizontal}

modules:
  cone:
    {type: macaque_cone, per_troland: $per_troland, tR: $tR, tE: $tE, cb: $cb, kb: $kb, tC: $tC, aC: $aC,
     tm: $tm, gamma: $gamma, ais: $ais, tis: $tis}
  feedback:
    {type: horizontal_feedback, gt: $gt, Vk: $Vk, Vn: $Vn, VI: $VI, mu: $mu, ta: $ta, t1: $t1, t2: $t2, th: $th,
     length: $length, second_length: $second_length, second_weight: $second_weight}

connections:
  - cone.voltage -> feedback.cone

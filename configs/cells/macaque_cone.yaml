title: Macaque cone
description: >
  The voltage of a macaque's cone in a wide field. The model and its generic values are those of van Hateren (2005);
  van_hateren_cascade explains them.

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

inputs: {light: opsin.light}
outputs: {voltage: cascade.voltage}

modules:
  opsin: {type: cone_opsin, per_troland: $per_troland, tR: $tR}
  cascade:
    {type: van_hateren_cascade, tE: $tE, cb: $cb, kb: $kb, tC: $tC, aC: $aC, tm: $tm, gamma: $gamma, ais: $ais, tis: $tis}

connections:
  - opsin.active -> cascade.opsin
  - cascade.beta -> cascade.hydrolysis

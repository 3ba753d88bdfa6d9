title: Human cone
description: >
  The voltage of a human cone, from 1 td to full bleaching. The model is that of van Hateren and Snippe (2007);
  van_hateren_cascade explains its values.

parameters:
  per_troland: default
  tR: default
  cN: default
  tB: default
  KB: default
  tE: 8.7 ms
  cb: default
  kb: 1.4e-4 /ms
  bmax: default
  tC: default
  aC: 0.23
  tm: default
  gamma: default
  ais: 0.029
  tis: default

inputs: {light: opsin.light}
outputs: {voltage: cascade.voltage, bleached: opsin.bleached}

modules:
  opsin: {type: bleaching_opsin, per_troland: $per_troland, tR: $tR, cN: $cN, tB: $tB, KB: $KB}
  limit: {type: hydrolysis_limit, bmax: $bmax}
  cascade:
    {type: van_hateren_cascade, tE: $tE, cb: $cb, kb: $kb, tC: $tC, aC: $aC, tm: $tm, gamma: $gamma, ais: $ais, tis: $tis}

connections:
  - opsin.active -> cascade.opsin
  - cascade.beta -> limit.in
  - limit.beta -> cascade.hydrolysis

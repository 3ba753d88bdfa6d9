title: Cone
description: >
  Martinecz's cone pigment, driving a primate cone's cascade. The thesis drives Korenbrot's (2012) model instead.

parameters:
  gamma: default
  arrestin_activity: default
  pool6_activity: default
  pigments: default
  regeneration: default
  dark_current: default

inputs: {light: pigment.light}
outputs: {current: cascade.current, response: cascade.response, activity: pigment.activity, bleached: pigment.bleached}

modules:
  pigment:
    {type: cone_pigment, gamma: $gamma, arrestin_activity: $arrestin_activity, pool6_activity: $pool6_activity,
     pigments: $pigments, regeneration: $regeneration}
  cascade: {type: mammalian_cascade, dark_current: $dark_current}

connections:
  - pigment.activity -> cascade.rhodopsin
  - cascade.cgmp -> cascade.channels

title: Event camera
description: >
  The pixels of an event camera, whose thresholds differ from one to the next. The values are the defaults of v2e (Hu, Liu
  and Delbruck 2021). Its leak events and its shot noise are left out; put a photon_noise before it for the latter.

parameters:
  dark: default
  cutoff: default
  on_threshold: 0.2 +- 0.03
  off_threshold: 0.2 +- 0.03
  refractory: default

inputs: {light: pixel.light}
outputs: {events: pixel.events, level: pixel.level}

modules:
  pixel:
    {type: event_pixel, dark: $dark, cutoff: $cutoff, on_threshold: $on_threshold, off_threshold: $off_threshold,
     refractory: $refractory}

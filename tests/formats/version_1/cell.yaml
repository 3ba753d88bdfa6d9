version: 1
parameters: {rate: 20 /s}
inputs: {light: rhodopsin.light}
outputs: {active: rhodopsin.active}
modules:
  rhodopsin: {type: rhodopsin, k_R: $rate}

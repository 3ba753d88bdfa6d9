title: Two-stage filter
description: Bialek and Owen (1990), eq. 6, in minimum-phase form. A stage of eq6_estimate.yaml.
parameters: {alpha: 1 /s, noise_ratio: 0.245, correlation_time: default}
inputs: {current: bipolar.current}
outputs: {estimate: estimator.estimate}
modules:
  bipolar: {type: bipolar_filter, alpha: $alpha, noise_ratio: $noise_ratio}
  estimator: {type: light_estimator, correlation_time: $correlation_time}
connections:
  - bipolar.voltage -> estimator.voltage

#pragma once

#include <retinasc/pipeline/pipeline.hpp>
#include <string>
#include <vector>

namespace retinasc {

/// How a small sine passes from one port to another. Each vector has a value for each frequency.
struct FrequencyResponse {
  std::vector<double> frequency;  ///< Hz
  std::vector<double> gain;       ///< the ratio of the amplitudes
  std::vector<double> phase;      ///< degrees, unwrapped from zero frequency; NaN where the gain vanishes
  std::string unit;               ///< of the gain
};

/// The response of the output `to` to the port `from`, linearised where the pipeline starts, with open inputs at 0.
///
/// `from` is an input or an output. It is driven from outside about its steady value, which opens any loop through it.
/// `frequencies` are in Hz, in any order; with none, they cover the dynamics between the two ports.
///
/// Throws InputError for an unknown port, no steady state, no path, or a discrete, noisy or held stage on the path.
/// Throws RunError at a frequency where the gain is unbounded.
FrequencyResponse bode(const Pipeline& pipeline, const std::string& from, const std::string& to,
                       std::vector<double> frequencies = {});

/// Numbers in equal ratios, with both ends. Throws InputError unless they are positive and rise, or are a single one.
std::vector<double> log_spaced(double lowest, double highest, int points);

}  // namespace retinasc

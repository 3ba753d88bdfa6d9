#pragma once

#include <vector>

#include "studies/design/rational_filter.hpp"

namespace retinasc {

/// A gain to follow. Each vector has a value for each frequency.
struct WantedGain {
  std::vector<double> frequency;  ///< Hz, rising
  std::vector<double> gain;
  std::vector<double> weight;  ///< of the squared error of the gain
};

struct GainFit {
  RationalFilter filter;
  double scale = 0;     ///< the filter's gain times this follows the wanted one
  double mismatch = 1;  ///< the weighted RMS error, as a share of the weighted RMS of the wanted gain
};

/// The simplest filter, of up to 6 poles, that follows `wanted` about as well as any of them.
GainFit fit_gain(const WantedGain& wanted);

}  // namespace retinasc

#pragma once

#include <retinasc/studies/design.hpp>

namespace retinasc {

/// `pulse` over its extreme value, so that it peaks at 1 whatever its sign.
std::vector<double> peaking_at_one(std::vector<double> pulse);

/// Of a pulse sampled at `rate` Hz from time 0, to a fraction of a sample.
FilterDesign::Timing timing_of_pulse(const std::vector<double>& pulse, double rate);

}  // namespace retinasc

#pragma once

#include <array>

namespace retinasc {

/// The Bernstein coefficients of the polynomial that has the values `y` at five evenly spaced points. Between the first
/// and the last point, it has no more roots than they have changes of sign.
template <class Number>
std::array<Number, 5> bernstein_coefficients(const std::array<Number, 5>& y) {
  return {y[0], 1.0 / 12 * (48 * y[1] - 13 * y[0] - 36 * y[2] + 16 * y[3] - 3 * y[4]),
          1.0 / 18 * (13 * (y[0] + y[4]) - 64 * (y[1] + y[3]) + 120 * y[2]),
          1.0 / 12 * (48 * y[3] - 13 * y[4] - 36 * y[2] + 16 * y[1] - 3 * y[0]), y[4]};
}

}  // namespace retinasc

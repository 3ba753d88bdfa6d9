#pragma once

#include <string>
#include <vector>

namespace retinasc {

/// 1 + first s + second s^2, with s in 1/s. As neither is negative, its roots lie in the left half-plane.
struct FilterFactor {
  double first = 0;
  double second = 0;

  double squared_size(double hertz) const;
};

/// A stable, minimum-phase filter with a gain of 1 at zero frequency. In each list a first-order factor comes last, and
/// the zeros are of no higher order than the poles.
struct RationalFilter {
  std::vector<FilterFactor> zeros;
  std::vector<FilterFactor> poles;

  double gain(double hertz) const;
  int order() const;

  /// The modules and the wiring of a stage from `current`, in `unit`, to `voltage`.
  std::string yaml(const std::string& unit) const;

  /// What that stage gives at each sample of `input`, which is at `rate` Hz, joined by lines, and 0 beforehand.
  std::vector<double> respond(const std::vector<double>& input, double rate) const;
};

}  // namespace retinasc

#pragma once

#include <retinasc/studies/fit.hpp>

namespace retinasc::fitting {

/// A free parameter, and the coordinate by which the solver moves it. That is 0 at the start, and is the logarithm of a
/// value that must stay above 0.
class Unknown {
 public:
  /// Throws InputError unless the path names a number, and the bounds leave it room.
  Unknown(const Pipeline& pipeline, const FitRequest::Free& free);

  double value(double coordinate) const;
  /// The derivative of `value`.
  double slope(double coordinate) const { return logarithmic_ ? value(coordinate) : scale_; }
  /// The range of the coordinate.
  Range box() const { return within(coordinate_of(range_.low), coordinate_of(range_.high)); }
  /// The coordinate at `share` of the way across the values from which a search may start. They reach to the bounds
  /// that were given, or else to ten times and a tenth of the first value. Positive ones are spread by their
  /// logarithms.
  double spread(double share) const;

  const std::string& path() const { return path_; }
  const Unit& unit() const { return unit_; }

 private:
  double coordinate_of(double number) const;

  std::string path_;
  Unit unit_;
  Range range_;
  Range starts_;
  double start_ = 0;
  double scale_ = 1;
  bool logarithmic_ = false;
};

/// The overrides that put each unknown at its coordinate.
Parameters values_at(const std::vector<Unknown>& unknowns, const std::vector<double>& point);

}  // namespace retinasc::fitting

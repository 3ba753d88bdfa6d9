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

  const std::string& path() const { return path_; }
  const Unit& unit() const { return unit_; }

 private:
  double coordinate_of(double number) const;

  std::string path_;
  Unit unit_;
  Range range_;
  double start_ = 0;
  double scale_ = 1;
  bool logarithmic_ = false;
};

}  // namespace retinasc::fitting

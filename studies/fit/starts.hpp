#pragma once

#include <cmath>

#include "studies/fit/least_squares.hpp"
#include "studies/fit/unknown.hpp"

namespace retinasc::fitting {

/// How many starts a user may ask for.
inline constexpr Range starts_range = within(1, 1e4);

/// Where `count` searches begin. The first is at the given values, and the others form a Latin hypercube.
std::vector<Vector> starting_points(const std::vector<Unknown>& unknowns, std::size_t count, std::uint64_t seed);

/// The searches from several points, and how they compare.
class Searches {
 public:
  /// Throws the Error of the first, if that fails. The others may fail, since they may start anywhere. Sums of squares
  /// that differ by no more than `resolution` are equal.
  Searches(const LeastSquares& problem, const std::vector<Vector>& points, int most_iterations, double resolution);

  /// Among equals, the one that began first.
  const LeastSquares::Solution& best() const { return ends_[best_].solution; }

  /// The other minima whose sums of squares are within `margin` of the best, each once. A point is at another minimum
  /// if a coordinate differs by more than its `radius`.
  std::vector<Vector> rivals(double margin, const Vector& radius) const;
  /// How many searches ended at the best minimum.
  int count_at_best(const Vector& radius) const;

 private:
  struct End {
    LeastSquares::Solution solution;
    double squares;
  };

  bool is_as_good(const End& end, double margin) const;

  std::vector<End> ends_;
  double resolution_;
  double least_squares_ = INFINITY;
  std::size_t best_ = 0;
};

}  // namespace retinasc::fitting

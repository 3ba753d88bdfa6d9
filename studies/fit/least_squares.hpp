#pragma once

#include <functional>
#include <retinasc/engine/parameters.hpp>
#include <vector>

namespace retinasc::fitting {

using Vector = std::vector<double>;
/// A matrix, by columns.
using Columns = std::vector<Vector>;

/// How many iterations a user may ask for.
inline constexpr Range iterations_range = within(1, 1e6);

double dot(const Vector& a, const Vector& b);

/// A sum of squares over a box, in coordinates where 1 is a large change.
struct LeastSquares {
  struct Solution {
    Vector point;
    bool converged = false;
  };

  /// Throws Error at a point that cannot be evaluated.
  std::function<Vector(const Vector&)> residuals;
  /// The columns of the Jacobian that are known exactly. The others are empty.
  std::function<Columns(const Vector&)> exact_columns;
  std::vector<Range> box;
  double difference_step = 0;
  /// A change in the residuals that is no longer than this is numerical noise, which the solver must not follow.
  double resolution = 0;

  /// Fills the empty ones among `columns` by differences that stay in the box. `here` holds the residuals at `point`.
  Columns jacobian(const Vector& point, const Vector& here, Columns columns) const;

  /// By MINPACK's Levenberg-Marquardt method, projected on to the box. A step whose end cannot be evaluated is
  /// shortened.
  Solution minimise(Vector start, int most_iterations) const;
};

}  // namespace retinasc::fitting

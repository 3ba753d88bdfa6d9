#include "studies/fit/least_squares.hpp"

#include <cminpack.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace retinasc::fitting {
namespace {

/// One call of MINPACK's `lmder`, which knows no bounds. Trial points are clamped to the box, and a coordinate that
/// presses on a bound gets a column of zeros, which holds it still. Once a clamped step is accepted, MINPACK's point is
/// no longer ours, so the descent ends and another must begin.
class Descent {
 public:
  enum class End { converged, met_bound, out_of_iterations };

  Descent(const LeastSquares& problem, Vector& point, int& iterations_left)
      : problem_{problem}, point_{point}, iterations_left_{iterations_left}, first_{problem.residuals(point)} {}

  End run() {
    constexpr double tolerance = 1e-6;
    constexpr int given_scales = 2;
    constexpr int most_trials = 10'000;
    constexpr int too_many_trials = 5;
    const int m = static_cast<int>(first_.size());
    const int n = static_cast<int>(point_.size());
    // MINPACK measures steps against the length of x, so x starts at ones, and the first step is at most 1 long.
    Vector x(n, 1);
    Vector scales(n, 1);
    Vector residuals(m);
    Vector jacobian(first_.size() * point_.size());
    Columns work{Vector(n), Vector(n), Vector(n), Vector(n), Vector(m)};
    std::vector<int> pivots(n);
    int trials = 0;
    int jacobians = 0;
    const int status =
        lmder(answer, this, m, n, x.data(), residuals.data(), jacobian.data(), m, tolerance, tolerance, 0, most_trials,
              scales.data(), given_scales, 1 / std::sqrt(n), 0, &trials, &jacobians, pivots.data(), work[0].data(),
              work[1].data(), work[2].data(), work[3].data(), work[4].data());
    if (failure_) std::rethrow_exception(failure_);
    const Vector reached = point_at(x);
    point_ = clamped(reached);
    if (point_ != reached) return End::met_bound;
    return status < 0 || status == too_many_trials ? End::out_of_iterations : End::converged;
  }

 private:
  /// MINPACK's callback, which a negative result stops. No exception may cross its C frames.
  static int answer(void* self, int m, int n, const double* x, double* residuals, double* jacobian, int /*stride*/,
                    int wanted) {
    Descent& descent = *static_cast<Descent*>(self);
    try {
      const Vector point = descent.point_at({x, x + n});
      if (wanted == 2) return descent.differentiate(point, {residuals, residuals + m}, jacobian) ? 0 : -1;
      std::ranges::copy(descent.trial(point), residuals);
      return 0;
    } catch (...) {
      descent.failure_ = std::current_exception();
      return -1;
    }
  }

  Vector point_at(Vector x) const {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = point_[i] + (x[i] - 1);
    return x;
  }

  Vector clamped(Vector point) const {
    for (std::size_t i = 0; i < point.size(); ++i)
      point[i] = std::clamp(point[i], problem_.box[i].low, problem_.box[i].high);
    return point;
  }

  Vector trial(const Vector& point) const {
    if (point == point_) return first_;
    try {
      return problem_.residuals(clamped(point));
    } catch (const Error&) {
      Vector hopeless(first_.size(), 1e100);
      return hopeless;
    }
  }

  bool differentiate(const Vector& point, const Vector& here, double* out) {
    if (point != clamped(point) || iterations_left_ <= 0) return false;
    --iterations_left_;
    Columns columns = problem_.jacobian(point, here, problem_.exact_columns(point));
    for (std::size_t i = 0; i < point.size(); ++i) {
      const double downhill_bound = dot(columns[i], here) > 0 ? problem_.box[i].low : problem_.box[i].high;
      if (point[i] == downhill_bound) std::ranges::fill(columns[i], 0);
      out = std::ranges::copy(columns[i], out).out;
    }
    return true;
  }

  const LeastSquares& problem_;
  Vector& point_;
  int& iterations_left_;
  Vector first_;
  std::exception_ptr failure_;
};

}  // namespace

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

Columns LeastSquares::jacobian(const Vector& point, const Vector& here, Columns columns) const {
  for (std::size_t i = 0; i < point.size(); ++i) {
    const double size = std::min(difference_step * std::max(1.0, std::abs(point[i])), (box[i].high - box[i].low) / 2);
    Vector& column = columns[i];
    const auto is_noise = [&] { return std::sqrt(dot(column, column)) * size <= resolution; };
    // At a corner or a turning point a derivative may be 0, although a step finds the way down.
    if (column.empty() || is_noise()) {
      const double step = point[i] + size <= box[i].high ? size : -size;
      Vector moved = point;
      moved[i] += step;
      column = residuals(moved);
      for (std::size_t row = 0; row < here.size(); ++row) column[row] = (column[row] - here[row]) / step;
    }
    if (is_noise()) std::ranges::fill(column, 0);
  }
  return columns;
}

LeastSquares::Solution LeastSquares::minimise(Vector start, int most_iterations) const {
  if (start.empty()) return {start, true};
  Descent::End end = Descent::End::met_bound;
  while (end == Descent::End::met_bound) end = Descent{*this, start, most_iterations}.run();
  return {start, end == Descent::End::converged};
}

}  // namespace retinasc::fitting

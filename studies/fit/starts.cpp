#include "studies/fit/starts.hpp"

#include <algorithm>
#include <numeric>

#include "engine/symbolic/random.hpp"

namespace retinasc::fitting {
namespace {

bool are_near(const Vector& a, const Vector& b, const Vector& radius) {
  for (std::size_t i = 0; i < a.size(); ++i)
    if (std::abs(a[i] - b[i]) > radius[i]) return false;
  return true;
}

}  // namespace

std::vector<Vector> starting_points(const std::vector<Unknown>& unknowns, std::size_t count, std::uint64_t seed) {
  std::vector<Vector> points(count, Vector(unknowns.size()));
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    const double key = random::stream_key(seed, "starts of " + unknowns[i].path(), 0);
    // Each point gets its own slice of the range, in a random order, and a random place in that.
    Vector slices(count - 1);
    std::iota(slices.begin(), slices.end(), 0);
    std::ranges::sort(slices, {}, [key](double slice) { return random::uniform(key, slice, 0); });
    for (std::size_t k = 0; k < slices.size(); ++k)
      points[k + 1][i] =
          unknowns[i].spread((slices[k] + random::uniform(key, slices[k], 1)) / static_cast<double>(slices.size()));
  }
  return points;
}

Searches::Searches(const LeastSquares& problem, const std::vector<Vector>& points, int most_iterations,
                   double resolution)
    : resolution_{resolution} {
  for (const Vector& point : points) {
    try {
      const LeastSquares::Solution solution = problem.minimise(point, most_iterations);
      const Vector residuals = points.size() > 1 ? problem.residuals(solution.point) : Vector{};
      ends_.push_back({solution, dot(residuals, residuals)});
      least_squares_ = std::min(least_squares_, ends_.back().squares);
    } catch (const Error&) {
      if (ends_.empty()) throw;
    }
  }
  while (best_ + 1 < ends_.size() && !is_as_good(ends_[best_], 0)) ++best_;
}

/// A search ends once it gains less than a millionth, which may leave it somewhat further from the bottom.
bool Searches::is_as_good(const End& end, double margin) const {
  return end.squares <= least_squares_ * (1 + 1e-5) + resolution_ + margin;
}

std::vector<Vector> Searches::rivals(double margin, const Vector& radius) const {
  std::vector<Vector> minima{best().point};
  for (const End& end : ends_) {
    const auto is_known = [&](const Vector& known) { return are_near(known, end.solution.point, radius); };
    if (end.solution.converged && is_as_good(end, margin) && std::ranges::none_of(minima, is_known))
      minima.push_back(end.solution.point);
  }
  return {minima.begin() + 1, minima.end()};
}

int Searches::count_at_best(const Vector& radius) const {
  return static_cast<int>(std::ranges::count_if(ends_, [&](const End& end) {
    return is_as_good(end, 1e-3 * least_squares_) && are_near(end.solution.point, best().point, radius);
  }));
}

}  // namespace retinasc::fitting

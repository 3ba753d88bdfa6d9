#include "engine/mosaic/response_watch.hpp"

#include <cmath>
#include <limits>

#include "engine/mosaic/kernel.hpp"

namespace retinasc {
namespace {

/// What rounding makes of an output over a run, as a share of its terms.
constexpr double rounding_of_output = 5 * std::numeric_limits<float>::epsilon();
constexpr double resolved_share = rounding_of_output / ResponseWatch::allowed;

}  // namespace

void ResponseWatch::see(tile::Values values, std::size_t cells, const std::function<double(std::size_t)>& terms) {
  if (share_ >= resolved_share) return;
  if (first_.empty()) {
    first_.resize(cells);
    for (std::size_t cell = 0; cell < cells; ++cell) first_[cell] = static_cast<float>(value_in(values, cell));
    return;
  }
  double largest = 0;
  std::size_t furthest = 0;
  for (std::size_t cell = 0; cell < cells; ++cell)
    if (const double change = std::abs(value_in(values, cell) - first_[cell]); change > largest) {
      largest = change;
      furthest = cell;
    }
  if (largest > 0) share_ = std::max(share_, largest / terms(furthest));
  if (share_ >= resolved_share) first_ = std::vector<float>{};
}

std::optional<double> ResponseWatch::small_response(bool was_driven) const {
  const bool has_moved = share_ > (was_driven ? 0 : 3 * rounding_of_output);
  return has_moved && share_ < resolved_share ? std::optional{share_} : std::nullopt;
}

}  // namespace retinasc

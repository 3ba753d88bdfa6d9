#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/mosaic/tile_loop.hpp"

namespace retinasc {

/// Watches an output of a mosaic in single precision, until it has moved so far that rounding is a negligible share of
/// that.
class ResponseWatch {
 public:
  /// The share of a response that may be wrong.
  static constexpr double allowed = 2e-4;

  /// `terms` gives the size of the terms that the output is computed from, in one cell.
  void see(tile::Values values, std::size_t cells, const std::function<double(std::size_t)>& terms);

  /// The largest change so far over the size of its terms, unless that is enough. A change that rounding alone could
  /// have made counts only if the mosaic `was_driven`.
  std::optional<double> small_response(bool was_driven) const;

 private:
  std::vector<float> first_;
  double share_ = 0;
};

}  // namespace retinasc

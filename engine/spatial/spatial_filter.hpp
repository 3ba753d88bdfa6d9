#pragma once

#include "engine/model/spatial_operation.hpp"
#include "engine/spatial/field.hpp"
#include "engine/spatial/row_loops.hpp"

namespace retinasc {

/// A spatial operation, planned for one shape and one precision. No result depends on the number of threads.
class SpatialFilter {
 public:
  SpatialFilter(const SpatialOperation& operation, const Shape& input, bool single, int threads);
  SpatialFilter(const SpatialFilter&) = delete;
  SpatialFilter& operator=(const SpatialFilter&) = delete;
  ~SpatialFilter();

  /// Of its results.
  const Shape& shape() const { return shape_; }
  bool single() const { return single_; }
  /// The sum of the magnitudes of its weights, or more.
  double largest_gain() const { return largest_gain_; }

  /// A result of an average stays within the range of the input, whatever the rounding. So darkness does not become
  /// negative light. A uniform input gives a uniform result.
  Field apply(const Field& input);
  /// Whether all values of the last such result are finite.
  bool is_finite() const { return is_finite_; }

  /// Replaces each of `out` by the result for its place in `in`, and tells by how much. All have its precision.
  void apply(std::span<const Plane* const> in, std::span<Plane* const> out, std::span<rows::Sizes> sizes);

  class Passes;

 private:
  Shape shape_;
  bool single_;
  double largest_gain_ = 0;
  std::optional<double> uniform_gain_ = 0;  ///< none where it differs between cells, as for sums of blocks
  bool is_average_ = false;
  bool is_finite_ = true;
  std::unique_ptr<Passes> passes_;
  PlanePool results_;
  std::optional<Plane> converted_;
};

}  // namespace retinasc

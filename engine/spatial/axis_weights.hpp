#pragma once

#include "engine/model/spatial_operation.hpp"

// From the description of a spatial operation along one axis to its weights on a mosaic of a given length.
namespace retinasc {

/// One result: a weighted sum of the cells from `first` on, over `divisor`.
struct WeightedRun {
  int first = 0;
  std::vector<double> weights;
  double divisor = 1;
};

/// A run for each result, with the mirrors folded in.
using AxisMatrix = std::vector<WeightedRun>;

/// One matrix, or two to be applied in turn. `error` is the weight that may be left out.
///
/// A Gaussian is the product of two narrower ones, and what lies between those is so smooth that a coarse grid holds
/// it. So a wide one has two matrices, onto that grid and back, whose cost does not grow with the
/// width.
std::vector<AxisMatrix> matrices_of(const SpatialOperation::Axis& axis, int length, double error);

/// Between mirrors, a Gaussian only scales each cosine that fits the axis. These are its gains, from the flat one on.
std::vector<double> cosine_gains(const SpatialOperation::Gaussian& gaussian, int length);

/// Two matrices: from the cells to the amplitudes of those cosines, and back.
std::vector<AxisMatrix> cosine_transforms(int length);

}  // namespace retinasc

#pragma once

#include <retinasc/engine/frame.hpp>

namespace retinasc {

/// A function of one frame that looks at more than one cell.
class SpatialOperation {
 public:
  virtual ~SpatialOperation() = default;
  /// Of the result, which may be a scalar. Throws InputError, with no place, if the operation does not fit the mosaic.
  virtual Shape shape(const Shape& input) const = 0;
  virtual Frame apply(const Frame& input) const = 0;
};

}  // namespace retinasc

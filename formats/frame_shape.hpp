#pragma once

#include <optional>
#include <retinasc/engine/frame.hpp>
#include <retinasc/engine/parameters.hpp>

#include "engine/model/mosaic_geometry.hpp"
#include "support/files/binary_file.hpp"

namespace retinasc {

enum class ArrayAxes {
  still,   ///< y, x and perhaps channel
  moving,  ///< time, and then the same
  rows,    ///< as for a still, or x alone, which is one row
};

/// The shape of the frames in an array. Throws InputError if it is empty, absurd or has other axes.
Shape shape_of_array(std::span<const std::size_t> dimensions, ArrayAxes axes, const NamedFile& file);

/// `NaN at x = 3, y = 7`, for the first value that is not finite, if there is one.
std::optional<std::string> first_not_finite(const Shape& shape, std::span<const double> values);

}  // namespace retinasc

#pragma once

#include <optional>
#include <retinasc/engine/frame.hpp>
#include <retinasc/engine/parameters.hpp>

namespace retinasc {

/// How large a mosaic is on the retina.
struct MosaicScale {
  double x = 1;              ///< um from one column to the next
  double y = 1;              ///< um from one row to the next
  double magnification = 1;  ///< um on the retina for each degree of visual angle

  /// Whether two differ by no more than the rounding of what a user wrote.
  bool agrees_with(const MosaicScale& other) const;
  /// `6.4 x 4.8 deg, with cells 0.05 deg (10.55 um) apart`
  std::string text(const Shape& shape) const;
};

/// A scale as a user states it, before the size of the mosaic is known. Its cells are square.
struct StatedScale {
  double length = 1;      ///< in um
  bool is_field = false;  ///< The length is the width of the whole mosaic, and not that of a cell.
  double magnification = 1;

  MosaicScale on(const Shape& shape) const {
    const double pitch = is_field ? length / shape.width : length;
    return {pitch, pitch, magnification};
  }
};

/// The most cells in a frame, which then takes 2 GiB.
inline constexpr double most_frame_cells = 1 << 28;
inline constexpr std::size_t most_channels = 4;

/// From a width and a height in whole cells. Throws InputError, at `place`, if a frame cannot be so large.
Shape shape_of_size(double width, double height, int channels, const Place& place = {});

/// Reads `128x96`, `128 x 96` or `128, 96` as width and height, or one number as the width, which `aspect` (width over
/// height) completes. Throws InputError.
Shape shape_named_by(const Parameter& size, double aspect = 1, int channels = 1);

}  // namespace retinasc

#include "formats/frame_shape.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/model/frame_operations.hpp"
#include "support/text/text.hpp"

namespace retinasc {

Shape shape_of_array(std::span<const std::size_t> dimensions, ArrayAxes axes, const NamedFile& file) {
  if (axes == ArrayAxes::rows && dimensions.size() == 1)
    return shape_of_array(std::array{std::size_t{1}, dimensions[0]}, axes, file);
  const auto refusal = [&](const std::string& reason) {
    return file.error(fmt::format("has the shape ({}), {}", fmt::join(dimensions, ", "), reason));
  };
  const std::size_t y = axes == ArrayAxes::moving ? 1 : 0;
  const std::string expected = fmt::format("({0}y, x) or ({0}y, x, channel)", y == 1 ? "time, " : "");
  if (dimensions.size() != y + 2 && dimensions.size() != y + 3) throw refusal("but must be " + expected);
  if (std::ranges::count(dimensions, 0U) > 0) throw refusal("which holds nothing");
  const std::size_t channels = dimensions.size() == y + 3 ? dimensions.back() : 1;
  if (channels > most_channels)
    throw refusal(fmt::format("but must be {} with at most {} channels", expected, most_channels));
  if (static_cast<double>(dimensions[y]) * static_cast<double>(dimensions[y + 1]) * static_cast<double>(channels) >
      most_frame_cells)
    throw refusal("which is too large: a frame has at most " + readable(most_frame_cells) + " cells");
  return {static_cast<int>(dimensions[y]), static_cast<int>(dimensions[y + 1]), static_cast<int>(channels)};
}

std::optional<std::string> first_not_finite(const Shape& shape, std::span<const double> values) {
  for (std::size_t cell = 0; cell < values.size(); ++cell)
    if (!std::isfinite(values[cell]))
      return (std::isnan(values[cell]) ? "NaN at " : "infinity at ") + cell_name(shape, cell);
  return std::nullopt;
}

}  // namespace retinasc

#include "engine/model/mosaic_geometry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "support/text/text.hpp"

namespace retinasc {
namespace {

double side_named_by(std::string_view text, const Parameter& size) {
  text = trim(text);
  double side = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), side);
  if (fault != std::errc{} || end != text.data() + text.size() || side < 1 || side != std::floor(side))
    throw InputError{size.place, fmt::format("{} must be a width and a height in whole cells, such as 128x96, or a "
                                             "width alone, but is '{}'",
                                             size.name, size.text)};
  return side;
}

bool agree_to_five_digits(double a, double b) { return std::abs(a - b) <= 1e-5 * std::max(a, b); }

}  // namespace

bool MosaicScale::agrees_with(const MosaicScale& other) const {
  return agree_to_five_digits(x, other.x) && agree_to_five_digits(y, other.y) &&
         agree_to_five_digits(magnification, other.magnification);
}

std::string MosaicScale::text(const Shape& shape) const {
  const auto pitch = [this](double unit) {
    return readable(x / unit, 6) + (agree_to_five_digits(x, y) ? "" : " x " + readable(y / unit, 6));
  };
  return fmt::format("{} x {} deg, with cells {} deg ({} um) apart", readable(shape.width * x / magnification, 6),
                     readable(shape.height * y / magnification, 6), pitch(magnification), pitch(1));
}

Shape shape_of_size(double width, double height, int channels, const Place& place) {
  if (width * height * channels > most_frame_cells)
    throw InputError{place, fmt::format("a mosaic of {} x {} is too large for memory: a frame has at most {} cells",
                                        readable(width), readable(height), readable(most_frame_cells))};
  return {static_cast<int>(height), static_cast<int>(width), channels};
}

Shape shape_named_by(const Parameter& size, double aspect, int channels) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 2> separators{{{",", "x"}, {"\u00d7", "x"}}};
  const std::string text = replace_signs(lower_case(size.text), separators);
  const std::size_t cross = text.find('x');
  const double width = side_named_by(text.substr(0, cross), size);
  const double height = cross == std::string::npos ? std::max(1.0, std::round(width / aspect))
                                                   : side_named_by(text.substr(cross + 1), size);
  return shape_of_size(width, height, channels, size.place);
}

}  // namespace retinasc

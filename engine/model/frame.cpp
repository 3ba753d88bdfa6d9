#include <numeric>
#include <ostream>
#include <retinasc/engine/error.hpp>
#include <retinasc/engine/frame.hpp>

#include "engine/model/frame_operations.hpp"

namespace retinasc {

std::string Shape::text() const {
  if (!is_mosaic()) return "a scalar";
  return std::to_string(width) + " x " + std::to_string(height) +
         (channels == 1 ? "" : " in " + std::to_string(channels) + " channels");
}

Frame::Frame(const Shape& shape, std::vector<double> values) : shape_{shape} {
  if (values.size() != shape.cells())
    throw InputError{"a frame of " + shape.text() + " cannot hold " + std::to_string(values.size()) + " values"};
  if (shape.is_mosaic())
    values_ = std::make_shared<const std::vector<double>>(std::move(values));
  else
    scalar_ = values[0];
}

double Frame::mean() const {
  const std::span<const double> all = values();
  return std::reduce(all.begin(), all.end()) / static_cast<double>(all.size());
}

std::ostream& operator<<(std::ostream& out, const Frame& frame) {
  return frame.shape().is_mosaic() ? out << frame.shape().text() << ", mean " << frame.mean() : out << frame[0];
}

std::string cell_name(const Shape& shape, std::size_t cell) {
  const auto [x, y, channel] = shape.position(cell);
  return "x = " + std::to_string(x) + ", y = " + std::to_string(y) +
         (shape.channels == 1 ? "" : ", channel " + std::to_string(channel));
}

}  // namespace retinasc

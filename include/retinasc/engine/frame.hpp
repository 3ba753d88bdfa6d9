#pragma once

#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace retinasc {

/// The size of a mosaic. The default is that of a scalar signal, which has one value and no rows.
struct Shape {
  int height = 0;
  int width = 0;
  int channels = 1;  ///< 3 for red, green and blue

  bool is_mosaic() const { return height > 0; }
  /// Each channel of each pixel is a cell.
  std::size_t cells() const { return is_mosaic() ? std::size_t{1} * height * width * channels : 1; }
  struct Position {
    int x = 0;
    int y = 0;
    int channel = 0;
  };
  /// Of the cell at this place in a Frame.
  Position position(std::size_t cell) const {
    if (!is_mosaic()) return {};
    const auto pixel = static_cast<int>(cell / channels);
    return {pixel % width, pixel / width, static_cast<int>(cell % channels)};
  }
  /// `640 x 480`, with the width first, or `640 x 480 in 3 channels`.
  std::string text() const;

  bool operator==(const Shape&) const = default;
};

/// What a mosaic's signal carries: a value for each cell. A frame never changes, so copies share their values.
class Frame {
 public:
  /// A scalar, which stands for the same value in every cell.
  Frame(double value = 0) : scalar_{value} {}
  /// `values` go by row from the top, then by column, then by channel. Throws InputError if their number is wrong.
  Frame(const Shape& shape, std::vector<double> values);

  const Shape& shape() const { return shape_; }
  std::span<const double> values() const { return values_ ? std::span{*values_} : std::span{&scalar_, 1}; }
  /// By place in `values`; a scalar has its value everywhere.
  double operator[](std::size_t cell) const { return values_ ? (*values_)[cell] : scalar_; }
  double at(int y, int x, int channel = 0) const {
    return (*this)[(std::size_t{1} * y * shape_.width + x) * shape_.channels + channel];
  }
  double mean() const;

  /// Whether two are copies of one frame, or equal scalars. That is how a signal tells that it has changed.
  bool operator==(const Frame& other) const { return values_ == other.values_ && scalar_ == other.scalar_; }

 private:
  Shape shape_;
  double scalar_ = 0;
  std::shared_ptr<const std::vector<double>> values_;
};

std::ostream& operator<<(std::ostream& out, const Frame& frame);

}  // namespace retinasc

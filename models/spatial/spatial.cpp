// Stages that look across cells. A scalar input stands for a uniform mosaic of any size.
#include <retinasc/models/models.hpp>

#include "engine/model/frame_operations.hpp"
#include "engine/model/spatial_operation.hpp"
#include "models/spatial/spatial_blur.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

constexpr Range cell_distances = within(0, 1e9);

std::optional<int> cell_count_given(const Parameters& parameters, std::string_view name, double least) {
  const Parameter* given = find_named(parameters, name);
  if (given == nullptr) return std::nullopt;
  return static_cast<int>(given->whole_number(within(least, cell_distances.high)));
}

class Blur : public SpatialOperation {
 public:
  explicit Blur(double sigma) : sigma_{sigma} {}
  Shape shape(const Shape& input) const override { return input; }
  Frame apply(const Frame& input) const override { return gaussian_blur(input, sigma_); }

 private:
  double sigma_;
};

class CentreSurround : public SpatialOperation {
 public:
  CentreSurround(double centre, double surround, double weight)
      : centre_{centre}, surround_{surround}, weight_{weight} {}

  Shape shape(const Shape& input) const override { return input; }

  Frame apply(const Frame& input) const override {
    const Frame centre = gaussian_blur(input, centre_);
    const Frame surround = gaussian_blur(input, surround_);
    std::vector<double> values(input.shape().cells());
    for (std::size_t cell = 0; cell < values.size(); ++cell) values[cell] = centre[cell] - weight_ * surround[cell];
    return {input.shape(), std::move(values)};
  }

 private:
  double centre_;
  double surround_;
  double weight_;
};

/// The cells from `first` up to, but not including, `end`.
struct CellSpan {
  int first;
  int end;

  double count() const { return end - first; }
};

double sum_of_cells(const Frame& frame, CellSpan rows, CellSpan columns, CellSpan channels) {
  double sum = 0;
  for (int y = rows.first; y < rows.end; ++y)
    for (int x = columns.first; x < columns.end; ++x)
      for (int channel = channels.first; channel < channels.end; ++channel) sum += frame.at(y, x, channel);
  return sum;
}

class BlockPool : public SpatialOperation {
 public:
  BlockPool(int size, bool sums) : size_{size}, sums_{sums} {}

  Shape shape(const Shape& input) const override {
    return {(input.height + size_ - 1) / size_, (input.width + size_ - 1) / size_, input.channels};
  }

  Frame apply(const Frame& input) const override {
    if (!input.shape().is_mosaic()) return sums_ ? input[0] * size_ * size_ : input[0];
    const Shape pooled = shape(input.shape());
    std::vector<double> values;
    values.reserve(pooled.cells());
    for (int y = 0; y < pooled.height; ++y)
      for (int x = 0; x < pooled.width; ++x)
        for (int channel = 0; channel < pooled.channels; ++channel) values.push_back(block(input, y, x, channel));
    return {pooled, std::move(values)};
  }

 private:
  double block(const Frame& input, int y, int x, int channel) const {
    const CellSpan rows{y * size_, std::min((y + 1) * size_, input.shape().height)};
    const CellSpan columns{x * size_, std::min((x + 1) * size_, input.shape().width)};
    const double sum = sum_of_cells(input, rows, columns, {channel, channel + 1});
    return sums_ ? sum : sum / (rows.count() * columns.count());
  }

  int size_;
  bool sums_;
};

/// A part of one axis of a mosaic.
struct AxisPart {
  std::string axis;
  std::optional<int> first;  ///< none: 0
  std::optional<int> count;  ///< none: up to the edge

  CellSpan along(int length) const { return {first.value_or(0), count ? first.value_or(0) + *count : length}; }

  void check(int length, const Shape& mosaic) const {
    const CellSpan span = along(length);
    const int furthest = std::max(span.first, span.end - 1);
    if (furthest >= length)
      throw InputError{axis + " = " + std::to_string(furthest) + " is outside the mosaic of " + mosaic.text() +
                       ", where " + axis + " goes from 0 to " + std::to_string(length - 1)};
  }
};

class RegionAverage : public SpatialOperation {
 public:
  RegionAverage(AxisPart x, AxisPart y, AxisPart channel)
      : x_{std::move(x)}, y_{std::move(y)}, channel_{std::move(channel)} {}

  Shape shape(const Shape& input) const override {
    if (input.is_mosaic()) {
      x_.check(input.width, input);
      y_.check(input.height, input);
      channel_.check(input.channels, input);
    }
    return {};
  }

  Frame apply(const Frame& input) const override {
    if (!input.shape().is_mosaic()) return input;
    const CellSpan rows = y_.along(input.shape().height);
    const CellSpan columns = x_.along(input.shape().width);
    const CellSpan channels = channel_.along(input.shape().channels);
    return sum_of_cells(input, rows, columns, channels) / (rows.count() * columns.count() * channels.count());
  }

 private:
  AxisPart x_;
  AxisPart y_;
  AxisPart channel_;
};

}  // namespace

Model blur(const Parameters& parameters) {
  Model m{"blur", "A Gaussian blur of each channel, with the mosaic mirrored at its edges."};
  const Expr in = m.input("in", "any");
  const Expr sigma = m.parameter("sigma", 1, "1", cell_distances, "the standard deviation, in cells");
  m.set(parameters);
  m.output_spatial("out", in, std::make_shared<Blur>(m.value(sigma)));
  return m;
}

Model centre_surround(const Parameters& parameters) {
  Model m{"centre_surround", "A difference of Gaussians: a narrow blur, less a weight times a wide one."};
  const Expr in = m.input("in", "any");
  const Expr centre = m.parameter("centre", 1, "1", cell_distances, "sigma of the centre, in cells");
  const Expr surround = m.parameter("surround", 3, "1", cell_distances, "sigma of the surround, in cells");
  const Expr weight = m.parameter("weight", 1, "1", non_negative, "of the surround; at 1, a uniform frame gives 0");
  m.set(parameters);
  m.output_spatial("out", in, std::make_shared<CentreSurround>(m.value(centre), m.value(surround), m.value(weight)));
  return m;
}

Model pool(const Parameters& parameters) {
  Model m{"pool", "Square blocks of cells, each pooled onto one. A block at an edge uses the cells that it has."};
  constexpr int usual_size = 2;
  const Expr in = m.input("in", "any");
  m.setting("size", std::to_string(usual_size), "cells along each side of a block");
  m.setting("method", "mean", "mean or sum");
  m.set(parameters);
  const Parameter* method = find_named(parameters, "method");
  const bool sums = method != nullptr && method->choice({"mean", "sum"}) == 1;
  const int size = cell_count_given(parameters, "size", 1).value_or(usual_size);
  m.output_spatial("out", in, std::make_shared<BlockPool>(size, sums));
  return m;
}

Model pick(const Parameters& parameters) {
  Model m{"pick", "One cell of a mosaic, as a scalar."};
  const Expr in = m.input("in", "any");
  m.setting("x", "0", "its column, from 0 at the left");
  m.setting("y", "0", "its row, from 0 at the top");
  m.setting("channel", "0", "0, 1 or 2 for red, green or blue");
  m.set(parameters);
  const auto one = [&](const char* axis) { return AxisPart{axis, cell_count_given(parameters, axis, 0), 1}; };
  m.output_spatial("out", in, std::make_shared<RegionAverage>(one("x"), one("y"), one("channel")));
  return m;
}

Model region_mean(const Parameters& parameters) {
  Model m{"region_mean", "The mean of a rectangle of cells, as a scalar."};
  const Expr in = m.input("in", "any");
  m.setting("x", "0", "its first column, from 0 at the left");
  m.setting("y", "0", "its first row, from 0 at the top");
  m.setting("width", "", "in cells; else up to the right edge");
  m.setting("height", "", "in cells; else down to the bottom edge");
  m.setting("channel", "", "0, 1 or 2 for red, green or blue; else all");
  m.set(parameters);
  const auto part = [&](const char* axis, const char* extent) {
    return AxisPart{axis, cell_count_given(parameters, axis, 0), cell_count_given(parameters, extent, 1)};
  };
  AxisPart channels{"channel", cell_count_given(parameters, "channel", 0)};
  if (channels.first) channels.count = 1;
  m.output_spatial("out", in, std::make_shared<RegionAverage>(part("x", "width"), part("y", "height"), channels));
  return m;
}

}  // namespace retinasc::models

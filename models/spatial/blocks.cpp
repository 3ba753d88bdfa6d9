// Stages that gather blocks of cells. A scalar input stands for a uniform mosaic of any size.
#include <algorithm>
#include <cmath>
#include <retinasc/models/models.hpp>

#include "models/spatial/lengths.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

std::optional<int> channel_given(const Parameters& parameters) {
  const Parameter* given = find_named(parameters, "channel");
  if (given == nullptr) return std::nullopt;
  return static_cast<int>(given->whole_number(within(0, 1e9)));
}

/// A setting that comes to whole cells. A position in deg or um is that of the cell in which it lies, and an extent
/// takes the nearest number of cells.
class WholeCells {
 public:
  enum class Kind { position, extent };

  WholeCells(const Parameters& parameters, std::string_view name, Kind kind) : kind_{kind} {
    const Parameter* given = find_named(parameters, name);
    if (given == nullptr) return;
    if (unit_given({*given}, name).dimensionless() && given->quantity().unit.value_or(Unit{}).angle_power() == 0)
      given->whole_number(within(kind == Kind::extent ? 1 : 0, 1e9));
    length_.emplace(*given, Range{0, 1e9, kind == Kind::position});
  }

  /// None if it is not given.
  std::optional<int> along_x(const MosaicScale& scale) const { return whole(&Length::along_x, scale); }
  std::optional<int> along_y(const MosaicScale& scale) const { return whole(&Length::along_y, scale); }

  static std::vector<Length> lengths_of(std::initializer_list<WholeCells> settings) {
    std::vector<Length> lengths;
    for (const WholeCells& setting : settings)
      if (setting.length_) lengths.push_back(*setting.length_);
    return lengths;
  }

 private:
  std::optional<int> whole(double (Length::*along)(const MosaicScale&) const, const MosaicScale& scale) const {
    if (!length_) return std::nullopt;
    const double cells = std::invoke(along, *length_, scale);
    // A position on the border of two cells belongs to the second, however it was rounded.
    return static_cast<int>(kind_ == Kind::position ? std::floor(cells + 1e-9) : std::max(1.0, std::round(cells)));
  }

  Kind kind_;
  std::optional<Length> length_;
};

class BlockPool : public SpatialOperation {
 public:
  BlockPool(int height, int width, bool sums) : height_{height}, width_{width}, sums_{sums} {}

  Shape shape(const Shape& input) const override {
    return {down(input).count(), across(input).count(), input.channels};
  }

  MosaicScale scale(const Shape& /*input*/, const MosaicScale& given) const override {
    return {given.x * width_, given.y * height_, given.magnification};
  }

  std::vector<Term> terms(const Shape& input, double /*error*/) const override {
    return {{1, down(input), across(input)}};
  }

 private:
  Blocks down(const Shape& input) const { return {0, input.height, height_, !sums_}; }
  Blocks across(const Shape& input) const { return {0, input.width, width_, !sums_}; }

  int height_;
  int width_;
  bool sums_;
};

/// A part of one axis of a mosaic.
struct AxisPart {
  std::string axis;
  std::optional<int> first;  ///< none: 0
  std::optional<int> count;  ///< none: up to the edge

  SpatialOperation::Blocks along(int length) const {
    const int begin = first.value_or(0);
    const int size = count.value_or(length - begin);
    return {begin, begin + size, size};
  }

  void check(int length, const Shape& mosaic) const {
    const SpatialOperation::Blocks span = along(length);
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
    x_.check(input.width, input);
    y_.check(input.height, input);
    channel_.check(input.channels, input);
    return {};
  }

  std::vector<Term> terms(const Shape& input, double /*error*/) const override {
    return {{1, y_.along(input.height), x_.along(input.width), channel_.along(input.channels)}};
  }

 private:
  AxisPart x_;
  AxisPart y_;
  AxisPart channel_;
};

}  // namespace

Model pool(const Parameters& parameters) {
  Model m{"pool", "Square blocks of cells, each pooled onto one. A block at an edge uses the cells that it has."};
  constexpr int usual_size = 2;
  const Expr in = m.input("in", "any");
  m.setting("size", std::to_string(usual_size), "each side of a block, in cells, deg or um");
  m.setting("method", "mean", "mean or sum");
  m.set(parameters);
  const Parameter* method = find_named(parameters, "method");
  const bool sums = method != nullptr && method->choice({"mean", "sum"}) == 1;
  const WholeCells size{parameters, "size", WholeCells::Kind::extent};
  const std::vector<Length> lengths = WholeCells::lengths_of({size});
  const auto make = [=](const MosaicScale& scale) {
    return std::make_shared<BlockPool>(size.along_y(scale).value_or(usual_size),
                                       size.along_x(scale).value_or(usual_size), sums);
  };
  const char* scalar_fault = "a scalar has no scale, so the cells to sum cannot be counted; give size in cells";
  const bool counts = sums && std::ranges::none_of(lengths, &Length::needs_scale);
  m.output_spatial("out", counts ? std::pow(size.along_x({}).value_or(usual_size), 2) * in : in,
                   with_lengths(lengths, make, sums ? scalar_fault : ""));
  return m;
}

Model pick(const Parameters& parameters) {
  Model m{"pick", "One cell of a mosaic, as a scalar."};
  const Expr in = m.input("in", "any");
  m.setting("x", "0", "its column, from 0 at the left; or in deg or um from that edge");
  m.setting("y", "0", "its row, from 0 at the top; or in deg or um from that edge");
  m.setting("channel", "0", "0, 1 or 2 for red, green or blue");
  m.set(parameters);
  const WholeCells x{parameters, "x", WholeCells::Kind::position};
  const WholeCells y{parameters, "y", WholeCells::Kind::position};
  const auto make = [=, channel = channel_given(parameters)](const MosaicScale& scale) {
    return std::make_shared<RegionAverage>(AxisPart{"x", x.along_x(scale), 1}, AxisPart{"y", y.along_y(scale), 1},
                                           AxisPart{"channel", channel, 1});
  };
  m.output_spatial("out", in, with_lengths(WholeCells::lengths_of({x, y}), make));
  return m;
}

Model region_mean(const Parameters& parameters) {
  Model m{"region_mean", "The mean of a rectangle of cells, as a scalar."};
  const Expr in = m.input("in", "any");
  m.setting("x", "0", "its first column, from 0 at the left; or in deg or um from that edge");
  m.setting("y", "0", "its first row, from 0 at the top; or in deg or um from that edge");
  m.setting("width", "", "in cells, deg or um; else up to the right edge");
  m.setting("height", "", "in cells, deg or um; else down to the bottom edge");
  m.setting("channel", "", "0, 1 or 2 for red, green or blue; else all");
  m.set(parameters);
  const WholeCells x{parameters, "x", WholeCells::Kind::position};
  const WholeCells y{parameters, "y", WholeCells::Kind::position};
  const WholeCells width{parameters, "width", WholeCells::Kind::extent};
  const WholeCells height{parameters, "height", WholeCells::Kind::extent};
  AxisPart channels{"channel", channel_given(parameters)};
  if (channels.first) channels.count = 1;
  const auto make = [=](const MosaicScale& scale) {
    return std::make_shared<RegionAverage>(AxisPart{"x", x.along_x(scale), width.along_x(scale)},
                                           AxisPart{"y", y.along_y(scale), height.along_y(scale)}, channels);
  };
  m.output_spatial("out", in, with_lengths(WholeCells::lengths_of({x, y, width, height}), make));
  return m;
}

}  // namespace retinasc::models

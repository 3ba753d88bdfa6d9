// Stages that gather blocks of cells. A scalar input stands for a uniform mosaic of any size.
#include <cmath>
#include <retinasc/models/models.hpp>

#include "engine/model/spatial_operation.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

std::optional<int> cell_count_given(const Parameters& parameters, std::string_view name, double least) {
  const Parameter* given = find_named(parameters, name);
  if (given == nullptr) return std::nullopt;
  return static_cast<int>(given->whole_number(within(least, 1e9)));
}

class BlockPool : public SpatialOperation {
 public:
  BlockPool(int size, bool sums) : size_{size}, sums_{sums} {}

  Shape shape(const Shape& input) const override {
    return {blocks(input.height).count(), blocks(input.width).count(), input.channels};
  }

  std::vector<Term> terms(const Shape& input, double /*error*/) const override {
    return {{1, blocks(input.height), blocks(input.width)}};
  }

 private:
  Blocks blocks(int length) const { return {0, length, size_, !sums_}; }

  int size_;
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
  m.setting("size", std::to_string(usual_size), "cells along each side of a block");
  m.setting("method", "mean", "mean or sum");
  m.set(parameters);
  const Parameter* method = find_named(parameters, "method");
  const bool sums = method != nullptr && method->choice({"mean", "sum"}) == 1;
  const int size = cell_count_given(parameters, "size", 1).value_or(usual_size);
  m.output_spatial("out", sums ? std::pow(size, 2) * in : in, std::make_shared<BlockPool>(size, sums));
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

#include <algorithm>
#include <cmath>
#include <retinasc/models/models.hpp>

#include "models/spatial/lengths.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

/// Onto the cells that a function of the input's shape gives, which cover the same field.
class Resampling final : public SpatialOperation {
 public:
  explicit Resampling(std::function<Shape(const Shape&)> shape_for) : shape_for_{std::move(shape_for)} {}

  Shape shape(const Shape& input) const override { return shape_for_(input); }
  bool is_pointwise(const Shape& input) const override { return shape(input) == input; }

  MosaicScale scale(const Shape& input, const MosaicScale& given) const override {
    const Shape output = shape(input);
    return {given.x * input.width / output.width, given.y * input.height / output.height, given.magnification};
  }

  std::vector<Term> terms(const Shape& input, double /*error*/) const override {
    const Shape output = shape(input);
    return {{1, Interpolation{output.height}, Interpolation{output.width}}};
  }

 private:
  std::function<Shape(const Shape&)> shape_for_;
};

SharedOperation resampling_to_size(const Parameter& size) {
  shape_named_by(size);
  return std::make_shared<Resampling>([size = Parameter{size.name, size.text}](const Shape& input) {
    return shape_named_by(size, 1.0 * input.width / input.height, input.channels);
  });
}

/// A density counts the cells along a line, or else those in an area.
SharedOperation resampling_to_density(const Parameter& given) {
  const Unit unit = given.quantity().unit.value_or(Unit{});
  const auto has_power = [&](int power) {
    return unit.dimensionless() ? unit.angle_power() == power
                                : unit.same_dimension(Unit{"um"}.pow(power)) && unit.angle_power() == 0;
  };
  if (!has_power(-1) && !has_power(-2))
    throw InputError{given.place, "density needs a unit, as in 15 /deg, 70 /mm or 5000 /mm^2, but is " + given.text};
  const int power = has_power(-1) ? -1 : -2;
  const Length density{given, positive, {power, {}}};
  return with_lengths({density}, [=](const MosaicScale& scale) {
    const double across = std::pow(density.along_x(scale), -1.0 / power);
    const double down = std::pow(density.along_y(scale), -1.0 / power);
    return std::make_shared<Resampling>([=](const Shape& input) {
      return shape_of_size(std::max(1.0, std::round(across * input.width)),
                           std::max(1.0, std::round(down * input.height)), input.channels);
    });
  });
}

}  // namespace

Model resample(const Parameters& parameters) {
  Model m{"resample", "Cells at their own density over the same field, which read the input by linear interpolation."};
  const Expr in = m.input("in", "any");
  m.setting("density", "", "cells per deg or mm, or per square deg or mm, as in 15 /deg; else that of the input");
  m.setting("size", "", "in place of density: width x height in cells, or the width alone");
  declare_scale(m, parameters);
  m.set(parameters);
  const Parameter* density = find_named(parameters, "density");
  const Parameter* size = find_named(parameters, "size");
  if (density != nullptr && size != nullptr)
    throw InputError{size->name_place,
                     "density and size both give the number of cells; remove one, or set it to default"};
  if (density != nullptr)
    m.output_spatial("out", in, resampling_to_density(*density));
  else if (size != nullptr)
    m.output_spatial("out", in, resampling_to_size(*size));
  else
    m.output_spatial("out", in, std::make_shared<Resampling>(std::identity{}));
  return m;
}

}  // namespace retinasc::models

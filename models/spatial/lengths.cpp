#include "models/spatial/lengths.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/model_data.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

/// These bounds keep every conversion finite.
constexpr Range stated_lengths = within(1e-9, 1e9);

class AwaitingScale final : public SpatialOperation {
 public:
  AwaitingScale(std::string need, std::function<SharedOperation(const MosaicScale&)> make, std::string scalar_fault)
      : need_{std::move(need)}, make_{std::move(make)}, scalar_fault_{std::move(scalar_fault)} {}

  std::string need_of_scale() const override { return need_; }
  SharedOperation in_cells(const MosaicScale& scale) const override { return make_(scale); }

  void check_scalar() const override {
    if (!scalar_fault_.empty()) throw InputError{scalar_fault_};
  }

  std::vector<Term> terms(const Shape& /*input*/, double /*error*/) const override {
    throw InputError{need_ + ", but its mosaic has no scale"};
  }

 private:
  std::string need_;
  std::function<SharedOperation(const MosaicScale&)> make_;
  std::string scalar_fault_;
};

Parameter given_or(const Parameters& parameters, const std::string& name, double fallback) {
  const Parameter* given = find_named(parameters, name);
  return given != nullptr ? *given : Parameter{name, fallback};
}

double magnification_given(const Parameter& given) {
  // An angle has no dimension, so a plain length would pass for a length per radian.
  if (const std::optional<Unit> unit = given.quantity().unit; unit && unit->angle_power() != -1)
    throw InputError{given.place,
                     "magnification is a length for each degree, such as 211 um/deg, but is " + given.text};
  return given.number("um/deg", stated_lengths);
}

}  // namespace

Length::Length(Model& m, const Parameters& parameters, const std::string& name, double fallback, const Range& range,
               const std::string& meaning, const Form& form)
    : given_{given_or(parameters, name, fallback)},
      range_{range},
      power_{form.power},
      measure_{measure_given(given_, form)} {
  const Expr length = m.parameter(name, fallback, unit_of(measure_, form), range, meaning);
  if (find_named(parameters, name) != nullptr) m.set({given_});
  value_ = m.value(length);
}

Length::Length(const Parameter& given, const Range& range, const Form& form)
    : given_{given},
      range_{range},
      power_{form.power},
      measure_{measure_given(given, form)},
      value_{given.number(unit_of(measure_, form), range)} {}

Unit Length::unit_of(Measure measure, const Form& form) {
  if (measure == Measure::cells) return form.times;
  return Unit{measure == Measure::degrees ? "deg" : "um"}.pow(form.power) * form.times;
}

Length::Measure Length::measure_given(const Parameter& given, const Form& form) {
  const std::optional<Unit> unit = given.quantity().unit;
  if (!unit) return Measure::cells;
  // Radians are refused, as they are what a formula gives that adds a number of cells to an angle.
  if (unit->text().find("rad") == std::string::npos)
    for (const Measure measure : {Measure::cells, Measure::degrees, Measure::um})
      if (const Unit own = unit_of(measure, form);
          unit->same_dimension(own) && unit->angle_power() == own.angle_power())
        return measure;
  throw InputError{given.place, given.name + " cannot be in " + unit->text() + "; give it in " +
                                    unit_of(Measure::degrees, form).text() + " or " +
                                    unit_of(Measure::um, form).text() + ", or as a bare number for cells"};
}

double Length::in_cells(double pitch, double magnification) const {
  if (!needs_scale()) return value_;
  const double cells = value_ / std::pow(measure_ == Measure::degrees ? pitch / magnification : pitch, power_);
  if (!range_.contains(cells))
    throw InputError{text() + ", which in cells is " + readable(cells) + ", but must be " + range_.text()};
  return cells;
}

double Length::in_cells(const std::optional<MosaicScale>& scale) const try {
  if (needs_scale() && !scale)
    throw InputError{text() + ", but these frames have no scale; give them a field, as in field: 6.4 deg"};
  return along_x(scale.value_or(MosaicScale{}));
} catch (const InputError& error) {
  throw InputError{given_.place, error.what()};
}

SharedOperation with_lengths(const std::vector<Length>& lengths,
                             std::function<SharedOperation(const MosaicScale&)> make, std::string scalar_fault) {
  const auto needy = std::ranges::find_if(lengths, &Length::needs_scale);
  if (needy == lengths.end()) return make({});
  return std::make_shared<AwaitingScale>(needy->text(), std::move(make), std::move(scalar_fault));
}

std::optional<StatedScale> declare_scale(Model& m, const Parameters& parameters) {
  m.setting("field", "", "the width of the whole mosaic, in deg or um; it lets lengths be in those units");
  m.setting("pitch", "", "in place of field: from one cell to the next, in deg or um");
  m.setting("magnification", readable(macaque_magnification) + " um/deg", "of the eye; the default is a macaque's");
  const Parameter* field = find_named(parameters, "field");
  const Parameter* pitch = find_named(parameters, "pitch");
  const Parameter* eye = find_named(parameters, "magnification");
  const double magnification = eye != nullptr ? magnification_given(*eye) : macaque_magnification;
  if (field != nullptr && pitch != nullptr)
    throw InputError{pitch->name_place, "field and pitch both give the scale; remove one, or set it to default"};
  if (field == nullptr && pitch == nullptr) {
    if (eye != nullptr) throw InputError{eye->name_place, "magnification has no effect without a field or a pitch"};
    return std::nullopt;
  }
  const Parameter& given = field != nullptr ? *field : *pitch;
  const Unit unit = given.quantity().unit.value_or(Unit{});
  const bool is_angle = unit.dimensionless() && unit.angle_power() == 1;
  if (!is_angle && !(unit.same_dimension("um") && unit.angle_power() == 0))
    throw InputError{given.place, given.name + " must be an angle or a length with its unit, such as " +
                                      (field != nullptr ? "6.4 deg or 1.35 mm" : "0.05 deg or 10 um") + ", but is " +
                                      given.text};
  const double length =
      is_angle ? given.number("deg", stated_lengths) * magnification : given.number("um", stated_lengths);
  return m.data().stated_scale = StatedScale{length, field != nullptr, magnification};
}

}  // namespace retinasc::models

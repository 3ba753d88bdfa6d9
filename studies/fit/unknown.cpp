#include "studies/fit/unknown.hpp"

#include <algorithm>
#include <cmath>

#include "engine/symbolic/light_units.hpp"
#include "pipeline/file/pipeline_file.hpp"
#include "pipeline/loader/pipeline_data.hpp"
#include "support/text/text.hpp"

namespace retinasc::fitting {
namespace {

struct Declaration {
  Unit unit;
  std::optional<Range> range;  ///< none for a value that only goes into formulas
};

Range overlap(Range a, const Range& b) {
  if (b.low > a.low || (b.low == a.low && !b.includes_low))
    std::tie(a.low, a.includes_low) = std::tie(b.low, b.includes_low);
  if (b.high < a.high || (b.high == a.high && !b.includes_high))
    std::tie(a.high, a.includes_high) = std::tie(b.high, b.includes_high);
  return a;
}

Declaration declaration_of_uses(const Network& network, const std::vector<Interface::Setting::Use>& uses) {
  Declaration found;
  for (const Interface::Setting::Use& use : uses) {
    const Network::Member& stage = network.stages[use.stage];
    const std::string name = use.parameter.substr(use.parameter.rfind('.') + 1);  // a state is initial.NAME
    if (const Symbol* symbol = find_named(stage.data().symbols, name))
      found = {symbol->unit.closed(stage.any_unit.value_or(Unit{})),
               overlap(found.range.value_or(unbounded), symbol->range)};
  }
  return found;
}

/// What the stages that take the value at `path` say of it, or else the file that declares it.
Declaration declaration_of(const Network& network, const Interface& owner, const std::string& path) {
  if (!owner.written) return declaration_of_uses(network, {{owner.stage, path}});
  const std::size_t dot = path.find('.');
  const std::string rest = dot == std::string::npos ? path : path.substr(dot + 1);
  if (const Interface* module = find_named(owner.modules, path.substr(0, dot)); module != nullptr && rest != path)
    return declaration_of(network, *module, rest);

  const Interface::Setting* setting = find_named(owner.settings, rest);
  if (setting == nullptr) return {};
  if (!setting->uses.empty()) return declaration_of_uses(network, setting->uses);
  const Parameter& declared = *find_named(owner.written->parameters, rest);
  if (declared.text.find_first_of("0123456789+-.") != 0 || declared.text.find('$') != std::string::npos) return {};
  return {declared.quantity().unit.value_or(Unit{}).customary()};
}

Range given_bounds(const FitRequest::Free& free, const Unit& unit) {
  Range bounds;
  if (!free.lowest.empty())
    bounds.low = Parameter{"the lower bound of " + free.path, free.lowest}.number(unit, unbounded);
  if (!free.highest.empty())
    bounds.high = Parameter{"the upper bound of " + free.path, free.highest}.number(unit, unbounded);
  return bounds;
}

/// Moves the ends that a range leaves out just inside it, except an end at 0, which a logarithm never reaches.
Range reachable(Range range) {
  constexpr double margin = 1e-9;
  if (!range.includes_low && std::isfinite(range.low)) range.low += margin * std::abs(range.low);
  if (!range.includes_high && std::isfinite(range.high)) range.high -= margin * std::abs(range.high);
  return range;
}

}  // namespace

Unknown::Unknown(const Pipeline& pipeline, const FitRequest::Free& free) : path_{free.path} {
  if (path_.starts_with("simulation."))
    throw InputError{path_ + " is no parameter of the model, so it cannot be fitted"};
  const double present = pipeline.value(path_);
  const Declaration declared = declaration_of(pipeline.data().network, pipeline.data().interface, path_);
  unit_ = declared.unit;
  const Range own = declared.range.value_or(present > 0 && free.lowest.empty() ? positive : unbounded);
  range_ = reachable(overlap(own, given_bounds(free, unit_)));
  if (range_.low >= range_.high)
    throw InputError{"the bounds " + free.lowest + ':' + free.highest + " leave no room for " + path_ +
                     (own.text().empty() ? "" : ", which must be " + own.text()) + "; write LOWEST:HIGHEST"};
  start_ = std::clamp(present, range_.low, range_.high);
  logarithmic_ = start_ > 0 && (range_.low > 0 || (range_.low == 0 && !range_.includes_low));
  scale_ = start_ != 0 ? std::abs(start_) : std::min(1.0, range_.high - range_.low);

  starts_ =
      start_ == 0 ? within(-1, 1) : within(std::min(start_ / 10, start_ * 10), std::max(start_ / 10, start_ * 10));
  if (!free.lowest.empty()) starts_.low = range_.low;
  if (!free.highest.empty()) starts_.high = range_.high;
  starts_ = overlap(starts_, range_);
}

double Unknown::spread(double share) const {
  return coordinate_of(starts_.low > 0 ? starts_.low * std::pow(starts_.high / starts_.low, share)
                                       : std::lerp(starts_.low, starts_.high, share));
}

double Unknown::value(double coordinate) const {
  if (coordinate <= box().low) return range_.low;
  if (coordinate >= box().high) return range_.high;
  return std::clamp(logarithmic_ ? start_ * std::exp(coordinate) : start_ + scale_ * coordinate, range_.low,
                    range_.high);
}

double Unknown::coordinate_of(double number) const {
  return logarithmic_ ? std::log(number / start_) : (number - start_) / scale_;
}

Parameters values_at(const std::vector<Unknown>& unknowns, const std::vector<double>& point) {
  Parameters values;
  for (std::size_t i = 0; i < point.size(); ++i) {
    Parameter& value = values.emplace_back(unknowns[i].path(), unknowns[i].value(point[i]));
    // A source is in trolands or the like only as long as its values say so.
    const Unit& unit = unknowns[i].unit();
    if (measures_light(unit) || measures_light(unit / Unit{"s"})) value.text += ' ' + unit.text();
  }
  return values;
}

}  // namespace retinasc::fitting

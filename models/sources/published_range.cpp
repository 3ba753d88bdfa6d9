#include "models/sources/published_range.hpp"

#include <cmath>

#include "engine/symbolic/expr_node.hpp"
#include "support/text/text.hpp"

namespace retinasc {

LightRange::LightRange(const ModelData& model, const PublishedRange& range)
    : port_{model.symbols[range.light.node()->symbol].port}, unit_{range.light.unit()} {
  ModelData nominal = model;
  for (Symbol& symbol : nominal.symbols) {
    if (symbol.map.shape().is_mosaic()) symbol.value = std::exchange(symbol.map, {}).mean();
    symbol.spread = 0;
  }
  low_ = nominal.constant(range.low);
  high_ = nominal.constant(range.high);
  if (const Symbol* factor = nominal.parameter("per_troland")) per_troland_ = nominal.value_of(*factor);
}

std::string LightRange::light_text(double light) const {
  constexpr int digits = 6;
  const std::string unit = unit_.text() == "1/s" ? "R*/s" : unit_.text();
  return readable(light, digits) + (unit == "1" ? "" : ' ' + unit) +
         (per_troland_ ? " (" + readable(light / *per_troland_, digits) + " td)" : "");
}

std::string LightRange::text() const {
  return "from " + light_text(low_) + (std::isinf(high_) ? " upward" : " to " + light_text(high_));
}

std::string LightRange::excursion(double lowest, double highest) const {
  constexpr double rounding = 1e-5;  // Light that is at a bound may have passed through single precision.
  std::vector<std::string> parts;
  if (lowest < low_ - rounding * std::abs(low_)) parts.push_back("fell to " + light_text(lowest));
  if (highest > high_ + rounding * std::abs(high_)) parts.push_back("rose to " + light_text(highest));
  return join(parts, " and ");
}

}  // namespace retinasc

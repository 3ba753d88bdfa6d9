#include "engine/model/published_range.hpp"

#include <cmath>

#include "engine/symbolic/expr_node.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// A bound that varies by cell is given at its parameters' means.
double nominal_bound(const ModelData& model, const Expr& bound) {
  ModelData nominal = model;
  for (Symbol& symbol : nominal.symbols) {
    symbol.spread = 0;
    symbol.map = {};
  }
  return nominal.constant(bound);
}

}  // namespace

std::string light_text(const ModelData& model, const PublishedRange& range, double light) {
  const std::string unit = range.light.unit().text();
  if (unit != "1/s") return readable(light, 6) + (unit == "1" ? "" : ' ' + unit);
  const Symbol* per_troland = model.parameter("per_troland");
  return readable(light, 6) + " R*/s" +
         (per_troland == nullptr ? "" : " (" + readable(light / per_troland->value, 6) + " td)");
}

std::string range_text(const ModelData& model, const PublishedRange& range) {
  const double high = nominal_bound(model, range.high);
  return "from " + light_text(model, range, nominal_bound(model, range.low)) +
         (std::isinf(high) ? " upward" : " to " + light_text(model, range, high));
}

}  // namespace retinasc

#include "engine/model/model_data.hpp"

#include <map>
#include <set>

#include "engine/symbolic/expr_node.hpp"
#include "support/text/text.hpp"

namespace retinasc {

std::vector<std::string> ModelData::input_names() const {
  std::vector<std::string> names;
  for (const std::size_t symbol : inputs) names.push_back(symbols[symbol].name);
  return names;
}

const Symbol* ModelData::parameter(std::string_view name) const {
  constexpr std::string_view section = "parameters.";
  if (name.starts_with(section) && parameter("parameters") != nullptr) name.remove_prefix(section.size());
  const Symbol* symbol = find_named(symbols, name);
  return symbol != nullptr && symbol->is_settable() ? symbol : nullptr;
}

namespace {

double value_in_parameters(const ModelData& model, const Expr& formula, bool variables_known) {
  // Parameters may be formulas in others, and each is worked out only once.
  std::map<std::size_t, double> known;
  const std::function<double(std::size_t)> value = [&](std::size_t index) {
    const Symbol& symbol = model.symbols[index];
    if (symbol.kind != Symbol::Kind::parameter || (symbol.stays_variable && !variables_known))
      return std::numeric_limits<double>::quiet_NaN();
    if (!symbol.formula || symbol.varies()) return model.value_of(symbol);
    if (!known.contains(index)) known.emplace(index, evaluate(*symbol.formula, value));
    return known.at(index);
  };
  return evaluate(formula, value);
}

}  // namespace

double ModelData::constant(const Expr& formula) const { return value_in_parameters(*this, formula, true); }

bool ModelData::reads(const Expr& formula, const std::function<bool(const Symbol&)>& wanted) const {
  std::set<std::size_t> seen;
  for (std::vector<std::size_t> waiting = symbols_in(formula); !waiting.empty();) {
    const Symbol& symbol = symbols[waiting.back()];
    const bool is_new = seen.insert(waiting.back()).second;
    waiting.pop_back();
    if (wanted(symbol)) return true;
    if (is_new && symbol.kind == Symbol::Kind::parameter && symbol.formula)
      for (const std::size_t index : symbols_in(*symbol.formula)) waiting.push_back(index);
  }
  return false;
}

ParameterRole ModelData::role_of(const Symbol& parameter) const {
  const auto is_in = [&](const std::optional<Expr>& formula) {
    return formula && reads(*formula, [&](const Symbol& symbol) { return &symbol == &parameter; });
  };
  if (works_on_frames() || is_in(tick_period) || (hold_period && is_waveform())) return ParameterRole::structure;
  ParameterRole role = ParameterRole::value;
  for (const Symbol& symbol : symbols) {
    if (is_in(symbol.delay)) return ParameterRole::structure;
    if (symbol.kind == Symbol::Kind::gate && is_in(symbol.formula)) role = ParameterRole::edge;
  }
  return role;
}

bool ModelData::ticks(const Symbol& symbol) const {
  return symbol.kind == Symbol::Kind::discrete_state &&
         (symbol.given || std::isnan(value_in_parameters(*this, *symbol.formula, false)));
}

std::optional<Ticks> ModelData::period() const {
  if (std::none_of(symbols.begin(), symbols.end(), [this](const Symbol& symbol) { return ticks(symbol); })) return {};
  return to_ticks(constant(*tick_period));
}

bool ModelData::is_waveform() const {
  return inputs.empty() && !frame_source && events.empty() &&
         std::none_of(symbols.begin(), symbols.end(), [](const Symbol& symbol) {
           return symbol.is_state() || symbol.varies() || symbol.kind == Symbol::Kind::delayed;
         });
}

}  // namespace retinasc

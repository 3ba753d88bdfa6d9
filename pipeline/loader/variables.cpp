#include "pipeline/loader/variables.hpp"

#include <algorithm>

#include "engine/symbolic/expr_calculus.hpp"
#include "pipeline/file/pipeline_file.hpp"
#include "pipeline/loader/loader.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// Null for what is no parameter or initial value, as a setting is not.
const Symbol* symbol_given(const ModelData& model, std::string_view name) {
  constexpr std::string_view initial = "initial.";
  if (name.starts_with(initial)) return find_named(model.symbols, name.substr(initial.size()));
  const Symbol* symbol = model.parameter(name);
  return symbol != nullptr && symbol->kind == Symbol::Kind::parameter ? symbol : nullptr;
}

bool are_same_if_any(const std::optional<Expr>& a, const std::optional<Expr>& b) {
  return a && b ? are_same_formula(*a, *b) : !a && !b;
}

bool are_same_waveform(const Waveform* a, const Waveform* b) {
  if (a == b || a == nullptr || b == nullptr) return a == b;
  for (Ticks time = 0; time != never; time = a->from(time).until) {
    const Waveform::Piece ours = a->from(time);
    const Waveform::Piece theirs = b->from(time);
    if (ours.value != theirs.value || ours.slope != theirs.slope || ours.until != theirs.until) return false;
  }
  return a->before() == b->before();
}

/// Two ways of working out a value may round differently.
bool are_same_symbol(const Symbol& a, const Symbol& b) {
  return a.kind == b.kind && a.given == b.given && a.spread == b.spread &&
         (a.value == b.value || std::abs(a.value - b.value) <= 1e-13 * std::abs(a.value)) &&
         are_same_if_any(a.formula, b.formula) && are_same_if_any(a.resting, b.resting) &&
         are_same_if_any(a.start, b.start) && are_same_if_any(a.delay, b.delay) &&
         are_same_waveform(a.waveform.get(), b.waveform.get());
}

bool are_same_stage(const Network::Member& first, const Network::Member& second) {
  const ModelData& a = first.data();
  const ModelData& b = second.data();
  const auto same = [](const Definition& x, const Definition& y) { return are_same_formula(x.value, y.value); };
  return a.hold_period == b.hold_period && a.typical_size == b.typical_size && a.events.size() == b.events.size() &&
         std::ranges::equal(a.symbols, b.symbols, are_same_symbol) && std::ranges::equal(a.outputs, b.outputs, same);
}

}  // namespace

PipelineVariables::PipelineVariables(const PipelineData& pipeline, Parameters values)
    : origin_{pipeline.origin}, values_{std::move(values)} {
  for (Parameter& value : values_) {
    value.formula = variable_expr(numbers_.size(), {}).node();
    numbers_.push_back(value.quantity().value);
    roles_.push_back(value.name.starts_with("simulation.") ? ParameterRole::structure : ParameterRole::value);
  }
  pipeline_ = loaded_with(values_);
  for (const Parameter& setting : pipeline_.interface.written->simulation)
    if (setting.formula) raise_roles({setting.formula, {}}, ParameterRole::structure);
  if (!pipeline_.hardware.empty() || !pipeline_.foreign.empty()) std::ranges::fill(roles_, ParameterRole::structure);
  find_uses(pipeline_.interface);
  find_inherited(pipeline_.interface);
}

PipelineData PipelineVariables::loaded_with(const Parameters& values) const {
  PipelineOrigin origin = *origin_;
  origin.overrides.insert(origin.overrides.end(), values.begin(), values.end());
  return load_pipeline(std::move(origin));
}

void PipelineVariables::find_uses(const Interface& module) {
  for (const Interface& inner : module.modules) find_uses(inner);
  for (const Parameter& given : module.given) {
    if (!given.formula) continue;
    const ModelData& model = pipeline_.network.stages[module.stage].data();
    const Symbol* symbol = symbol_given(model, given.name);
    if (symbol == nullptr) {
      raise_roles({given.formula, {}}, ParameterRole::structure);
      continue;
    }
    // A value given by its bare name wins over its declaration.
    if (given.name.starts_with("parameters.") && find_named(module.given, symbol->name) != nullptr) continue;
    const Unit unit = symbol->unit.closed(model.any_unit.value_or(Unit{}));
    const Expr value = Expr{given.formula, given.quantity().unit.value_or(unit)}.in(unit);
    add_use({module.stage, static_cast<std::size_t>(symbol - model.symbols.data())}, {value.node(), {}});
  }
}

/// Of the parameters that take the value of their driver's.
void PipelineVariables::find_inherited(const Interface& module) {
  for (const Interface& inner : module.modules) find_inherited(inner);
  for (const Parameter& given : module.given) {
    const Network::Member& stage = pipeline_.network.stages[module.stage];
    const Symbol* symbol = stage.data().parameter(given.name);
    const Symbol::Keyword* keyword = symbol != nullptr ? find_named(symbol->keywords, given.text) : nullptr;
    if (keyword == nullptr || keyword->value) continue;
    const std::size_t driver = stage.links[keyword->input]->from.stage;
    const ModelData& source = pipeline_.network.stages[driver].data();
    const Expr formula =
        formula_of({driver, static_cast<std::size_t>(source.parameter(symbol->name) - source.symbols.data())});
    if (!symbols_in(formula).empty())
      add_use({module.stage, static_cast<std::size_t>(symbol - stage.data().symbols.data())}, formula);
  }
}

Expr PipelineVariables::formula_of(PortId symbol) const {
  if (const auto use = std::ranges::find(uses_, symbol, &Use::symbol); use != uses_.end()) return use->formula;
  const Symbol& own = pipeline_.network.stages[symbol.stage].data().symbols[symbol.port];
  if (!own.formula) return own.value;
  return with_symbols_replaced(*own.formula, [&](std::size_t index) { return formula_of({symbol.stage, index}); });
}

void PipelineVariables::add_use(PortId symbol, const Expr& formula) {
  const ModelData& model = pipeline_.network.stages[symbol.stage].data();
  raise_roles(formula, model.role_of(model.symbols[symbol.port]));
  uses_.push_back({symbol, formula});
}

void PipelineVariables::raise_roles(const Expr& formula, ParameterRole role) {
  for (const std::size_t variable : symbols_in(formula)) roles_[variable] = std::max(roles_[variable], role);
}

void PipelineVariables::confirm(std::size_t variable, const Parameter& other) {
  ParameterRole& role = roles_[variable];
  if (role == ParameterRole::structure) return;
  Parameters values = values_;
  values[variable] = other;
  std::vector<double> numbers = numbers_;
  numbers[variable] = other.quantity().value;
  Network expected = pipeline_.network;
  try {
    const PipelineData found = loaded_with(values);
    if (assign(numbers, expected) && found.duration == pipeline_.duration &&
        std::ranges::equal(found.network.stages, expected.stages, are_same_stage))
      return;
  } catch (const InputError&) {
    // Then nothing is known of other values.
  }
  role = ParameterRole::structure;
}

bool PipelineVariables::assign(std::span<const double> numbers, Network& network) const {
  for (const auto& [place, formula] : uses_) {
    Symbol& symbol = network.stages[place.stage].model.data().symbols[place.port];
    const double value = evaluate(formula, [numbers](std::size_t variable) { return numbers[variable]; });
    if (!std::isfinite(value) || !symbol.range.contains(value)) return false;
    symbol.value = symbol.range.whole_nanoseconds ? to_seconds(to_ticks(value)) : value;
  }
  try {
    for (const Use& use : uses_) check_keyword_limits(network.stages[use.symbol.stage].data());
  } catch (const InputError&) {
    return false;
  }
  return true;
}

}  // namespace retinasc

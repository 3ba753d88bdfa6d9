// Giving a model the values that a user wrote.
#include "engine/model/model_data.hpp"
#include "engine/model/variation.hpp"
#include "engine/symbolic/light_units.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr std::string_view initial_prefix = "initial.";

std::vector<std::string> names_where(const ModelData& model, bool (Symbol::*wanted)() const) {
  std::vector<std::string> names;
  for (const Symbol& symbol : model.symbols)
    if ((symbol.*wanted)()) names.push_back(symbol.name);
  return names;
}

/// Whether a symbol is the integral over time of a signal with a preferred unit, as the size of a flash is.
bool is_exposure(const ModelData& model, const Symbol& symbol) {
  return model.any_unit && symbol.unit.text() == "any s";
}

/// The first parameter in `any` that comes with a unit decides what `any` means, unless the preferred unit serves.
void decide_any_unit(ModelData& model, const Parameters& parameters) {
  for (const Symbol& symbol : model.symbols) {
    const Parameter* given = find_named(parameters, symbol.name);
    if (given == nullptr || symbol.kind != Symbol::Kind::parameter) continue;
    if (symbol.unit.text() != "any" && !is_exposure(model, symbol)) continue;
    std::optional<Unit> unit = given->quantity().unit;
    if (!unit) continue;
    if (is_exposure(model, symbol)) unit = *unit / Unit{"s"};
    if (is_exposure(model, symbol) && !measures_light(*unit)) continue;
    if (model.any_unit && model.any_unit->same_dimension(*unit)) return;
    model.any_unit = unit;
    model.any_unit_place = given->place;
    for (Symbol& other : model.symbols)
      if (other.kind == Symbol::Kind::parameter && other.unit.open()) other.range = unbounded;
    return;
  }
}

void set_number(const ModelData& model, Symbol& symbol, const Parameter& given) {
  if (symbol.unit.open() && !model.any_unit && given.quantity().unit)
    throw InputError{given.place, given.name + " takes its unit from the wiring; give it as a bare number"};
  const Unit unit = symbol.unit.closed(model.any_unit.value_or(Unit{}));
  if (is_exposure(model, symbol) && measures_light(*model.any_unit) && !given.map.shape().is_mosaic() &&
      !given.quantity().unit && given.quantity().value != 0)
    throw InputError{given.place, "with light in " + model.any_unit->text() + ", " + given.name +
                                      " is no count; give the flash's height times its width, in " + unit.text()};
  const bool may_vary = symbol.kind == Symbol::Kind::parameter && !symbol.range.whole_nanoseconds;
  const auto sides = given.mean_and_spread();
  if (may_vary && given.map.shape().is_mosaic()) {
    check_cell_values(symbol, symbol.map = given.map, given.place);
  } else if (may_vary && sides) {
    const auto& [mean, spread] = *sides;
    symbol.value = mean.number(unit, symbol.range);
    symbol.spread = spread.text.ends_with('%') ? std::abs(symbol.value) * spread.number({}, non_negative)
                                               : spread.number(unit, non_negative);
    symbol.spread_stream = given.stream.empty() ? given.name : given.stream;
    if (const std::size_t at = given.text.find('@'); at != std::string::npos)
      symbol.spread_stream = given.text.substr(at + 1);
  } else {
    symbol.value = given.number(unit, symbol.range);
  }
  if (symbol.varies()) symbol.text = given.text;
}

Symbol& set_initial(ModelData& model, const Parameter& given) {
  const std::string name = given.name.substr(initial_prefix.size());
  Symbol* state = find_named(model.symbols, name);
  if (state == nullptr || !state->is_state())
    throw InputError{given.name_place, model.type + " has no state '" + name + "'" +
                                           suggestion(name, names_where(model, &Symbol::is_state))};
  set_number(model, *state, given);
  return *state;
}

Symbol& set_parameter(ModelData& model, const Parameter& given) {
  if (given.name == "initial") throw InputError{given.name_place, "name the state too, as in initial.STATE"};
  if (model.parameter(given.name) == nullptr) {
    std::vector<std::string> names = names_where(model, &Symbol::is_settable);
    std::erase_if(names, [](const std::string& name) { return name.find('.') != std::string::npos; });
    if (model.parameter("period") == nullptr) names.emplace_back("period");
    if (!names_where(model, &Symbol::is_state).empty()) names.emplace_back("initial");
    throw InputError{given.name_place,
                     model.type + " has no parameter '" + given.name + "'" + suggestion(given.name, names)};
  }
  Symbol& symbol = model.symbols[model.parameter(given.name) - model.symbols.data()];
  symbol.formula.reset();
  symbol.text.clear();
  symbol.map = {};
  symbol.spread = 0;
  if (symbol.kind == Symbol::Kind::setting) {
    symbol.text = given.text;
  } else if (const Symbol::Keyword* keyword = find_named(symbol.keywords, given.text)) {
    symbol.text = given.text;
    symbol.formula = keyword->value;
  } else if (const std::string word = closest(given.text, names_of(symbol.keywords)); !word.empty()) {
    throw InputError{given.place, given.name + " cannot be '" + given.text + "'; did you mean '" + word + "'?"};
  } else {
    set_number(model, symbol, given);
  }
  return symbol;
}

void check_keyword_limit(const ModelData& model, const KeywordLimit& limit) {
  const Symbol& bounded = model.symbols[limit.parameter];
  const Range range = between(model.constant(limit.low), model.constant(limit.high));
  for (const Symbol& user : model.symbols)
    if (user.kind == Symbol::Kind::parameter && user.text == limit.word && !range.contains(bounded.value))
      throw InputError{bounded.given ? bounded.place : user.place,
                       "for " + user.name + ": " + limit.word + ", " + bounded.name + " must be " + range.text() + ' ' +
                           bounded.unit.text() + ", but is " + readable(bounded.value) + ' ' + bounded.unit.text()};
}

}  // namespace

void apply_parameters(ModelData& model, const Parameters& parameters) {
  decide_any_unit(model, parameters);
  for (const Parameter& given : parameters) {
    // A value given by its bare name wins over its declaration, in either order.
    if (const Symbol* symbol = model.parameter(given.name);
        symbol != nullptr && symbol->name != given.name && find_named(parameters, symbol->name) != nullptr)
      continue;
    if (given.name == "period" && model.parameter("period") == nullptr) {
      model.hold_period = given.number("s", time_span);
      continue;
    }
    Symbol& symbol = given.name.starts_with(initial_prefix) ? set_initial(model, given) : set_parameter(model, given);
    symbol.given = true;
    symbol.place = given.place;
  }
  check_keyword_limits(model);
}

void check_keyword_limits(const ModelData& model) {
  for (const KeywordLimit& limit : model.keyword_limits) check_keyword_limit(model, limit);
}

}  // namespace retinasc

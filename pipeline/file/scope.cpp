#include "pipeline/file/scope.hpp"

#include <algorithm>

#include "engine/symbolic/expr_node.hpp"
#include "engine/symbolic/expr_parser.hpp"
#include "pipeline/file/paths.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr int deepest_reference = 100;

/// The modules are sorted by name.
bool has_module(const PipelineFile& file, const std::string& name) {
  return std::ranges::binary_search(file.modules, name, {}, &PipelineFile::Module::name);
}

/// The names that follow a `$`.
std::vector<std::string> names_in(std::string_view text) {
  std::vector<std::string> names;
  for (std::size_t at = text.find('$'); at != std::string_view::npos; at = text.find('$', at + 1))
    names.emplace_back(text.substr(at + 1, text.find_first_of(" \t\n$+-*/^(),<>", at + 1) - at - 1));
  return names;
}

/// A value takes the `customary` unit of its declaration, but one in degrees stays so. And where the declaration is in
/// degrees, a length on the retina may stand for it.
Unit unit_in_formulas(const Unit& customary, const Unit& declared, const std::optional<Unit>& given) {
  if (!given) return customary;
  const auto has_degrees = [](const Unit& unit) { return unit.text().find("deg") != std::string::npos; };
  const auto on_retina = [](const Unit& unit) { return unit * Unit{"um/deg"}.pow(unit.angle_power()); };
  const bool is_alike = on_retina(*given).same_dimension(on_retina(declared));
  if (has_degrees(*given) && (is_alike || given->same_dimension(declared))) return *given;
  return has_degrees(declared) && is_alike && given->angle_power() == 0 ? *given : customary;
}

}  // namespace

bool is_quantity(std::string_view text) {
  return text.find('$') == std::string_view::npos && text.find_first_of("0123456789+-.") == 0 && !names_a_map(text);
}

void assign(Parameters& parameters, Parameter value) {
  if (Parameter* old = find_named(parameters, value.name))
    *old = std::move(value);
  else
    parameters.push_back(std::move(value));
}

Scope::Scope(const PipelineFile& file, const Parameters& overrides, const std::string& owner, InclusionTally* tally)
    : file_{file}, tally_{tally}, parameters_{file.parameters} {
  if (tally_ != nullptr)
    for (const Parameter& declared : file.parameters) tally_->add_value(declared);
  for (const Parameter& given : overrides) route(given, owner);
}

void Scope::route(Parameter given, const std::string& owner) {
  constexpr std::string_view section = "parameters.";
  constexpr std::string_view initial = "initial.";
  const bool in_section = given.name.starts_with(section);
  if (in_section) given.name.erase(0, section.size());
  if (given.name.starts_with(initial)) {  // initial: {calcium.ca: 1} on a file is calcium.initial.ca
    given.name.erase(0, initial.size());
    if (given.name.find('.') == std::string::npos)
      throw InputError{given.name_place, owner + " is a file of stages; name its state as MODULE." + given.name};
    given.name.insert(given.name.rfind('.') + 1, initial);
  }

  const std::string head = given.name.substr(0, given.name.find('.'));
  if (head != given.name && !in_section) {
    if (!has_module(file_, head)) {
      std::vector<std::string> names = names_of(file_.modules);
      names.emplace_back("parameters");
      if (owner == "the pipeline") names.emplace_back("simulation");
      throw InputError{given.name_place, owner + " has no module '" + head + "'" + suggestion(head, names)};
    }
    given.name.erase(0, head.size() + 1);
    for_modules_.emplace(head, std::move(given));
  } else if (parameters_.contains(given.name)) {
    parameters_.assign(given.text == "default" ? file_.parameters[place_of(given.name)] : given);
  } else if (given.name == "period" && !in_section) {
    period_ = std::move(given);
  } else {
    throw InputError{given.name_place,
                     owner + " has no parameter '" + given.name + "'" + suggestion(given.name, names_of(parameters()))};
  }
}

const Parameter& Scope::resolved(const std::string& name, const Place& place) {
  if (!parameters_.contains(name))
    throw InputError{
        place, "there is no parameter '" + name + "'" +
                   (parameters().empty() ? "; declare it under parameters" : suggestion(name, names_of(parameters())))};
  const auto [known, is_new] = resolved_.try_emplace(name);
  if (is_new) {
    if (++depth_ > deepest_reference)
      throw InputError{place, "parameters refer to each other more than " + std::to_string(deepest_reference) +
                                  " deep; give '" + name + "' a value of its own"};
    known->second = resolve(parameters()[place_of(name)]);
    if (tally_ != nullptr) tally_->add_value(*known->second);
    --depth_;
  }
  if (!known->second) throw InputError{place, "the parameter '" + name + "' refers to itself; give it a value"};
  return *known->second;
}

/// A bare number given for a parameter has the dimension of the file's own value.
std::optional<Unit> Scope::declared_unit(const std::string& name) const {
  const Parameter& declared = file_.parameters[place_of(name)];
  if (!is_quantity(declared.text) || !declared.quantity().unit) return std::nullopt;
  return declared.quantity().unit->customary();
}

Expr Scope::operand(const std::string& name) {
  const Parameter& value = *resolved_.at(name);
  const Quantity quantity = value.quantity();
  if (const std::optional<Unit> unit = declared_unit(name)) {
    const Unit taken = unit_in_formulas(*unit, *file_.parameters[place_of(name)].quantity().unit, quantity.unit);
    return {value.number(taken, unbounded), taken};
  }
  return {quantity.value, quantity.unit.value_or(Unit{})};
}

/// The same, as a formula in the pipeline's variables if it follows from them.
Expr Scope::traced_operand(const std::string& name) {
  Expr number = operand(name);
  const Parameter& value = *resolved_.at(name);
  if (!value.formula) return number;
  const Expr written{value.formula, value.quantity().unit.value_or(number.unit())};
  return written.in(number.unit());
}

Parameter Scope::work_out(const Parameter& formula) {
  if (tally_ != nullptr) tally_->add_formula(formula);
  // The operands come first, so that a fault in one is reported where it was written.
  std::map<std::string, Expr> operands;
  Place place = formula.place;
  bool is_traced = false;
  for (const std::string& name : names_in(formula.text)) {
    const Parameter& value = resolved(name, formula.place);
    if (value.place.file != formula.place.file) place = value.place;
    is_traced = is_traced || value.formula;
    operands.emplace('$' + name, operand(name));
  }
  const auto lookup = [&](const std::string& name) {
    if (!operands.contains(name)) throw InputError{"'" + name + "' is unknown; a parameter is written $" + name};
    return operands.at(name);
  };
  const Expr value = parse_expr(formula.text, {lookup}, formula.place);
  const Parameter number{formula.name, evaluate(value, {})};
  const std::string unit = value.unit().text();
  Parameter result{formula.name, unit == "1" ? number.text : number.text + ' ' + unit, formula.name_place, place};
  if (!is_traced) return result;
  for (auto& [name, known] : operands) known = traced_operand(name.substr(1));
  result.formula = parse_expr(formula.text, {lookup}, formula.place).in(value.unit()).node();
  return result;
}

std::string Scope::origin(const Parameter& value) {
  const bool is_name = value.text.starts_with('$') && value.text.find_first_of(" $+*/^()<>", 1) == std::string::npos;
  return is_name ? value.text.substr(1) : "";
}

Parameter Scope::resolve(const Parameter& value) {
  if (const std::string name = origin(value); !name.empty()) {
    const Parameter& source = resolved(name, value.place);
    Parameter copy{value.name, source.text, value.name_place, source.place};
    copy.stream = source.stream.empty() ? '$' + name : source.stream;
    copy.formula = source.formula;
    // A stage's own declaration has no other way to know its unit.
    const bool is_bare = copy.text.find_first_not_of("0123456789+-.eE") == std::string::npos;
    if (value.name.starts_with("parameters.") && is_bare && declared_unit(name) &&
        !declared_unit(name)->dimensionless())
      copy.text += ' ' + declared_unit(name)->text();
    return copy;
  }
  return holds_text(value) || names_in(value.text).empty() ? value : work_out(value);
}

PipelineFile::Module Scope::overridden(PipelineFile::Module module) const {
  const auto [first, last] = for_modules_.equal_range(module.name);
  if (first == last) return module;
  NamedValues values{std::move(module.parameters)};
  for (auto entry = first; entry != last; ++entry) {
    Parameter given = entry->second;
    // The declaration stays, since it gives a bare number its unit.
    if (given.name.starts_with("parameters.") && values.contains(given.name))
      given.name.erase(0, given.name.find('.') + 1);
    if (given.name == "type")
      module.type = std::move(given);
    else
      values.assign(std::move(given));
  }
  module.parameters = values.all();
  return module;
}

Parameters Scope::unused() const {
  Parameters unused = parameters();
  std::erase_if(unused, [this](const Parameter& parameter) { return resolved_.contains(parameter.name); });
  return unused;
}

}  // namespace retinasc

#include "formats/sbml/document_writer.hpp"

#include <array>
#include <cmath>
#include <retinasc/engine/error.hpp>

#include "formats/sbml/base_units.hpp"
#include "support/text/escape.hpp"
#include "support/text/number_text.hpp"
#include "support/text/text.hpp"

namespace retinasc::sbml {
namespace {

constexpr const char* core_namespace = "http://www.sbml.org/sbml/level3/version2/core";

std::string double_text(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "INF" : "-INF";
  std::array<char, number_room> text{};
  return {text.data(), put_number(text.data(), value)};
}

std::string attribute(const char* name, const std::string& value) {
  return std::string{" "} + name + "=\"" + xml_text(value) + '"';
}

std::string flag(const char* name, bool value) { return attribute(name, value ? "true" : "false"); }

/// An element that holds a formula, on a line of its own; nothing if the formula is empty.
std::string with_math(std::size_t indent, const std::string& element, const std::string& attributes,
                      const std::string& formula) {
  if (formula.empty()) return {};
  return std::string(indent, ' ') + '<' + element + attributes +
         R"(><math xmlns="http://www.w3.org/1998/Math/MathML")" + attribute("xmlns:sbml", core_namespace) + '>' +
         formula + "</math></" + element + ">\n";
}

std::string list_of(std::size_t indent, const std::string& what, const std::string& items) {
  const std::string margin(indent, ' ');
  return items.empty() ? "" : margin + "<listOf" + what + ">\n" + items + margin + "</listOf" + what + ">\n";
}

std::string unit_element(std::string_view kind, double size, double exponent) {
  const double scale = std::round(std::log10(size));
  const bool is_decade = std::abs(size / std::pow(10, scale) - 1) < 1e-12;
  return "          <unit" + attribute("kind", std::string{kind}) + attribute("exponent", double_text(exponent)) +
         attribute("scale", std::to_string(is_decade ? static_cast<int>(scale) : 0)) +
         attribute("multiplier", double_text(is_decade ? 1 : size)) + "/>\n";
}

std::string elements_of_symbol(const Unit& symbol, double exponent) {
  if (symbol.same_dimension("M"))
    return unit_element("mole", symbol.convert(1, "M"), exponent) + unit_element("litre", 1, -exponent);
  for (const auto& [kind, base] : base_units)
    if (symbol.same_dimension(base)) return unit_element(kind, symbol.convert(1, base), exponent);
  for (const auto& [kind, base] : {std::pair{"watt", "W"}, {"joule", "J"}, {"candela", "cd"}})
    if (symbol.same_dimension(base)) return unit_element(kind, symbol.convert(1, base), exponent);
  if (symbol.same_dimension("scot"))
    throw InputError{"SBML has no scotopic units; give the light in R*/s, which retinasc calibrate works out"};
  return unit_element("dimensionless", symbol.convert(1, {}), exponent);
}

/// `symbols` are one side of a unit's text, such as `uM s^2`.
std::string elements_of_side(std::string_view symbols, double sign) {
  std::string elements;
  for (symbols = trim(symbols, "(/)"); !symbols.empty() && symbols != "1";) {
    const std::string_view power = symbols.substr(0, symbols.find(' '));
    const std::size_t caret = power.find('^');
    const double exponent =
        caret == std::string_view::npos ? 1 : retinasc::Quantity::parse(power.substr(caret + 1)).value;
    elements += elements_of_symbol(power.substr(0, caret), sign * exponent);
    symbols = trim(symbols.substr(power.size()));
  }
  return elements;
}

}  // namespace

std::string applied(std::string_view operation, const std::string& operands) {
  return "<apply><" + std::string{operation} + "/>" + operands + "</apply>";
}

std::string chosen(const std::string& condition, const std::string& if_true, const std::string& otherwise) {
  return "<piecewise><piece>" + if_true + condition + "</piece><otherwise>" + otherwise + "</otherwise></piecewise>";
}

std::string DocumentWriter::new_id(const std::string& name) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  std::string base = name.empty() || is_digit(name[0]) ? "_" : "";
  for (const char c : name) base += is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ? c : '_';
  std::string id = base;
  while (!ids_.insert(id).second) id = base + '_' + std::to_string(++uses_of_name_[base] + 1);
  return id;
}

const std::string& DocumentWriter::unit_id(const Unit& unit) {
  const std::string text = unit.text();
  const auto [known, is_new] = unit_ids_.try_emplace(text);
  if (!is_new) return known->second;
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> words{
      {{"1/", "per_"}, {"/", "_per_"}, {"(", ""}, {")", ""}, {"%", "percent"}}};
  known->second = new_id(replace_signs(text, words));
  const std::size_t slash = std::min(text.find('/'), text.size());
  units_ += "      <unitDefinition" + attribute("id", known->second) + attribute("name", text) + ">\n" +
            list_of(8, "Units", elements_of_side(text.substr(0, slash), 1) + elements_of_side(text.substr(slash), -1)) +
            "      </unitDefinition>\n";
  return known->second;
}

std::string DocumentWriter::number(double value, const Unit& unit) {
  if (std::isnan(value)) return "<notanumber/>";
  if (std::isinf(value)) return applied("times", number(value > 0 ? 1 : -1, unit) + "<infinity/>");
  return "<cn" + attribute("sbml:units", unit_id(unit)) + '>' + double_text(value) + "</cn>";
}

void DocumentWriter::parameter(const Variable& variable, const std::string& name, std::optional<double> value,
                               bool is_constant) {
  parameters_ += "      <parameter" + attribute("id", variable.id) + attribute("name", name) +
                 (value ? attribute("value", double_text(*value)) : "") + attribute("units", unit_id(variable.unit)) +
                 flag("constant", is_constant) + "/>\n";
}

void DocumentWriter::constant(const Variable& variable, const std::string& name, double value) {
  parameter(variable, name, value, true);
}

void DocumentWriter::state(const Variable& variable, const std::string& name, double value) {
  parameter(variable, name, value, false);
}

void DocumentWriter::rule(const Variable& variable, const std::string& name, const std::string& formula) {
  parameter(variable, name, std::nullopt, false);
  rules_ += with_math(6, "assignmentRule", attribute("variable", variable.id), formula);
}

void DocumentWriter::rate(const std::string& id, const std::string& formula) {
  rules_ += with_math(6, "rateRule", attribute("variable", id), formula);
}

void DocumentWriter::initial_assignment(const std::string& id, const std::string& formula) {
  initial_assignments_ += with_math(6, "initialAssignment", attribute("symbol", id), formula);
}

void DocumentWriter::event(const Event& event) {
  std::string assignments;
  for (const auto& [id, value] : event.assignments)
    assignments += with_math(10, "eventAssignment", attribute("variable", id), value);
  events_ +=
      "      <event" + attribute("id", new_id(event.name)) + attribute("name", event.name) +
      flag("useValuesFromTriggerTime", event.values_at_trigger) + ">\n" +
      with_math(8, "trigger", flag("initialValue", event.true_before_start) + flag("persistent", event.persistent),
                event.trigger) +
      with_math(8, "priority", "", event.priority) + with_math(8, "delay", "", event.delay) +
      list_of(8, "EventAssignments", assignments) + "      </event>\n";
}

std::string DocumentWriter::text(const std::string& title, const std::string& notes) const {
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sbml" + attribute("xmlns", core_namespace) +
         " level=\"3\" version=\"2\">\n  <model id=\"model\"" + attribute("name", title) + " timeUnits=\"second\">\n" +
         R"(    <notes><p xmlns="http://www.w3.org/1999/xhtml">)" + xml_text(notes) + "</p></notes>\n" +
         list_of(4, "UnitDefinitions", units_) + list_of(4, "Parameters", parameters_) +
         list_of(4, "InitialAssignments", initial_assignments_) + list_of(4, "Rules", rules_) +
         list_of(4, "Events", events_) + "  </model>\n</sbml>\n";
}

}  // namespace retinasc::sbml

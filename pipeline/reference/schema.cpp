#include "pipeline/reference/schema.hpp"

#include <cctype>
#include <retinasc/pipeline/pipeline.hpp>

#include "formats/json/json.hpp"
#include "formats/registry/file_formats.hpp"
#include "pipeline/file/pipeline_file.hpp"
#include "pipeline/loader/simulation_section.hpp"
#include "pipeline/run/loading.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace schema {
namespace {

Json of_type(const char* type) { return Json::object({{"type", type}}); }
Json reference(const std::string& name) { return Json::object({{"$ref", "#/definitions/" + name}}); }
Json any_of(const std::vector<Json>& choices) { return Json::object({{"anyOf", Json::list(choices)}}); }

/// A reference to a parameter, or the path of a pipeline file, whose extension may have any letter case.
std::string pipeline_path_pattern() {
  std::string pattern = "^\\$|/";
  for (const std::string& extension : extensions_read_by("pipelines")) {
    pattern += "|\\.";
    for (const char letter : extension.substr(1))
      pattern += {'[', letter, static_cast<char>(std::toupper(letter)), ']'};
    pattern += '$';
  }
  return pattern;
}

Json text_like(const std::string& pattern) { return Json::object({{"type", "string"}, {"pattern", pattern}}); }
Json map_of(const Json& value) { return Json::object({{"type", "object"}, {"additionalProperties", value}}); }
Json one_or_many(const Json& item) { return any_of({item, Json::object({{"type", "array"}, {"items", item}})}); }

Json one_of(const std::vector<std::string>& words) {
  return Json::object({{"enum", Json::list(words.size(), [&](std::size_t i) { return words[i]; })}});
}

Json described(const std::string& description, const std::vector<Json>& choices) {
  return Json::object({{"description", description}, {"anyOf", Json::list(choices)}});
}

/// Other keys are refused unless they match `others`.
Json closed(const Json::Members& properties, const char* others = nullptr) {
  Json::Members members{{"type", "object"}, {"properties", Json::object(properties)}, {"additionalProperties", false}};
  if (others != nullptr) members.emplace_back("patternProperties", Json::object({{others, true}}));
  return Json::object(members);
}

Json number_in(const Range& range) {
  Json::Members members{{"type", "number"}};
  if (std::isfinite(range.low)) members.emplace_back(range.includes_low ? "minimum" : "exclusiveMinimum", range.low);
  if (std::isfinite(range.high)) members.emplace_back(range.includes_high ? "maximum" : "exclusiveMaximum", range.high);
  return Json::object(members);
}

Json parameter(const Symbol& symbol) {
  if (symbol.kind == Symbol::Kind::setting) return described(symbol.meaning, {reference("value"), of_type("array")});
  // Where the unit is open, a range holds only for light.
  std::vector<Json> choices{number_in(symbol.unit.open() ? unbounded : symbol.range), reference("quantity")};
  if (!symbol.keywords.empty()) choices.push_back(one_of(names_of(symbol.keywords)));
  const std::string unit = symbol.unit.open() || symbol.unit.dimensionless() ? "" : ' ' + symbol.unit.text();
  const std::string fallback = symbol.text.empty() ? readable(symbol.value) + unit : symbol.text;
  return described(std::string{trim(symbol.meaning + " (default: " + fallback + ')')}, choices);
}

Json::Members values_of_stage(const ModelData& model) {
  Json::Members values;
  Json::Members states;
  for (const Symbol& symbol : model.symbols) {
    if (symbol.is_settable()) values.emplace_back(symbol.name, parameter(symbol));
    if (symbol.is_state()) states.emplace_back(symbol.name, reference("value"));
  }
  if (!states.empty()) values.emplace_back("initial", closed(states));
  return values;
}

Json::Members values_of_cell(const PipelineData& cell) {
  Json::Members values{{"initial", map_of(reference("value"))}, {"parameters", map_of(reference("value"))}};
  for (const Interface::Setting& setting : cell.interface.settings)
    values.emplace_back(setting.name, parameter(cell.symbol_of(setting)));
  return values;
}

/// Its user declares its parameters, so any key may be one.
Json equations_stage(const ModelData& model) {
  Json::Members values{
      {"equations", described(model.parameter("equations")->meaning, {one_or_many(of_type("string"))})}};
  for (const char* section : {"inputs", "parameters", "states"})
    values.emplace_back(section, described(model.parameter(section)->meaning, {map_of(reference("value"))}));
  return Json::object({{"properties", Json::object(values)}, {"required", Json::list({"equations"})}});
}

/// Its file declares its parameters, so any key may be one.
Json sbml_module(const ModelData& model) {
  const auto setting = [&](const char* name, const std::vector<Json>& choices) {
    return Json::Members::value_type{name, described(model.parameter(name)->meaning, choices)};
  };
  const Json::Members values{setting("path", {of_type("string")}),
                             setting("inputs", {map_of(of_type("string"))}),
                             setting("species", {one_of({"amount", "concentration"}), text_like("^\\$|^default$")}),
                             setting("time_unit", {reference("value")}),
                             {"initial", map_of(reference("value"))}};
  return Json::object({{"properties", Json::object(values)}, {"required", Json::list({"path"})}});
}

Json module_of_type(const Catalogue::Entry& entry) {
  if (entry.name == "equations") return equations_stage(entry.build({}).data());
  if (entry.name == "sbml") return sbml_module(entry.build({}).data());
  Json::Members values =
      entry.build ? values_of_stage(entry.build({}).data()) : values_of_cell(load_packaged(entry.name, {}).data());
  for (const char* common : {"period", "hardware"})
    if (std::ranges::count(values, common, &Json::Members::value_type::first) == 0)
      values.emplace_back(common, reference(common));
  values.emplace_back("type", true);
  return closed(values, "\\.");  // a path into it, such as `calcium.kappa`
}

Json stage_type(const Catalogue& catalogue) {
  std::vector<Json> types;
  for (const Catalogue::Entry& entry : catalogue.entries())
    types.push_back(Json::object({{"const", entry.name},
                                  {"description", entry.build ? entry.build({}).data().summary
                                                              : load_packaged(entry.name, {}).data().description}}));
  types.push_back(text_like(pipeline_path_pattern()));
  return any_of(types);
}

Json module(const Catalogue& catalogue) {
  const auto with_type = [](const Json& type) {
    return Json::object(
        {{"type", "object"}, {"properties", Json::object({{"type", type}})}, {"required", Json::list({"type"})}});
  };
  const auto rule = [](const Json& condition, const Json& then) {
    return Json::object({{"if", condition}, {"then", then}});
  };
  std::vector<Json> rules{
      rule(of_type("string"), reference("type")),
      rule(Json::object({{"type", "object"}, {"not", with_type(true)}}), Json::object({{"$ref", "#"}}))};
  for (const Catalogue::Entry& entry : catalogue.entries())
    rules.push_back(rule(with_type(Json::object({{"const", entry.name}})), module_of_type(entry)));
  return Json::object({{"type", Json::list({"string", "object"})},
                       {"properties", Json::object({{"type", reference("type")}})},
                       {"allOf", Json::list(rules)}});
}

Json simulation() {
  Json::Members keys;
  for (const SimulationKey& key : simulation_keys())
    keys.emplace_back(key.name, key.words.empty()
                                    ? described(key.meaning, {number_in(non_negative), reference("quantity")})
                                    : described(key.meaning, {one_of(key.words), text_like("^\\$|^default$")}));
  return closed(keys);
}

Json::Members sections() {
  const Json ports = one_or_many(of_type("string"));
  return {
      {"version", described("Of the format", {number_in(within(1, pipeline_format_version))})},
      {"title", reference("value")},
      {"description", reference("value")},
      {"caveat", reference("value")},
      {"simulation", simulation()},
      {"parameters", described("Named values, used as $name", {map_of(reference("value"))})},
      {"modules", map_of(reference("module"))},
      {"connections", described("MODULE.OUTPUT -> MODULE.INPUT", {one_or_many(text_like("\\S.*(->|\u2192).*\\S"))})},
      {"record", described("Output ports, at any depth", {ports})},
      {"inputs", described("Of a file that is used as a stage", {map_of(ports)})},
      {"outputs", described("Of a file that is used as a stage", {map_of(ports)})},
      {"hardware", reference("hardware")}};
}

/// A number, a reference to a parameter, `default`, or the path of a map.
std::string quantity_pattern() {
  std::string pattern = "[0-9$]|^default$";
  for (const std::string& extension : extensions_read_by("maps")) pattern += "|\\" + extension + '$';
  return pattern;
}

Json::Members definitions(const Catalogue& catalogue) {
  return {{"value", Json::object({{"type", Json::list({"string", "number"})}})},
          {"quantity", text_like(quantity_pattern())},
          {"period", described("A clock of its own, in s", {number_in(time_span), reference("quantity")})},
          {"hardware", described("Runs it in fixed point, or as Verilog", {of_type("string"), of_type("object")})},
          {"type", stage_type(catalogue)},
          {"module", module(catalogue)}};
}

}  // namespace
}  // namespace schema

std::string pipeline_schema(const Catalogue& catalogue) {
  return Json::object({{"$schema", "http://json-schema.org/draft-07/schema#"},
                       {"title", "A retinasc pipeline"},
                       {"type", "object"},
                       {"required", Json::list({"modules"})},
                       {"properties", Json::object(schema::sections())},
                       {"patternProperties", Json::object({{"^x-|^\\$schema$", true}})},
                       {"additionalProperties", false},
                       {"definitions", Json::object(schema::definitions(catalogue))}})
             .text() +
         '\n';
}

}  // namespace retinasc

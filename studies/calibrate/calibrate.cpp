#include "studies/calibrate/calibrate.hpp"

#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <cmath>

#include "engine/symbolic/light_units.hpp"
#include "models/light/receptors.hpp"
#include "pipeline/file/paths.hpp"
#include "pipeline/light/calibration.hpp"
#include "pipeline/light/spectrum_table.hpp"
#include "support/text/text.hpp"
#include "support/text/text_table.hpp"

namespace retinasc {
namespace {

/// A steady light, or the size of a flash.
struct MeasuredLight {
  double value;
  Unit unit;  ///< of the light while it is on
  bool is_flash;
  std::string text;
};

void check_calibration_names(const Parameters& given) {
  std::vector<std::string> names{"light", "species"};
  for (const auto settings : {settings_of_light(), settings_of_receptor()})
    for (const LightSetting& setting : settings) names.emplace_back(setting.name);
  for (const Parameter& setting : given)
    if (std::ranges::count(names, setting.name) == 0)
      throw InputError{"calibrate has no setting '" + setting.name + "'" + suggestion(setting.name, names)};
}

MeasuredLight measured_light(LightSettings& settings) {
  const Parameter* given = settings.find("light");
  const Parameter* spectrum = settings.find("spectrum");
  std::optional<Quantity> amount;
  if (given != nullptr)
    amount = given->quantity();
  else if (spectrum != nullptr && spectrum->text != "white")
    amount = read_total_light(settings);
  if (!amount || !amount->unit)
    settings.fail("give the light with its unit, as in '100 td', '50 cd/m^2', '2 nW' or '1e4 photons/um^2/s'");
  const Unit& unit = *amount->unit;
  const double value = given != nullptr ? given->number(unit, non_negative) : amount->value;
  const bool is_flash = measures_light(unit / Unit{"s"});
  return {value, is_flash ? unit / Unit{"s"} : unit, is_flash,
          given != nullptr ? given->text : readable(value) + ' ' + unit.text()};
}

/// The first of the settings that describe one receptor alone, if any was given.
const char* own_receptor_setting(LightSettings& settings) {
  for (const char* name : {"peak", "pigment", "per_troland", "per_scotopic_troland"})
    if (settings.find(name) != nullptr) return name;
  return nullptr;
}

/// An empty name stands for a receptor that the settings alone describe.
std::vector<std::string> receptors_wanted(LightSettings& settings) {
  std::vector<std::string> names;
  const Parameter* listed = settings.find("receptor");
  const Parameter* species = settings.find("species");
  if (listed != nullptr && species != nullptr)
    settings.fail("give " + settings.named("receptor") + " or " + settings.named("species") + ", and not both");
  if (listed != nullptr) {
    for (std::string_view rest = listed->text; names.empty() || !rest.empty();) {
      const std::string_view name = rest.substr(0, rest.find(','));
      const Parameter one{listed->name, std::string{trim(name)}};
      names.emplace_back(receptors[one.choice(names_of(receptors))].name);
      rest.remove_prefix(std::min(name.size() + 1, rest.size()));
    }
  } else if (species == nullptr && own_receptor_setting(settings) != nullptr) {
    names.emplace_back();
  } else {
    if (species != nullptr) species->choice({"macaque", "mouse", "human"});
    for (const Receptor& receptor : receptors)
      if (species == nullptr || receptor.name.starts_with(species->text)) names.emplace_back(receptor.name);
  }
  if (const char* setting = own_receptor_setting(settings); setting != nullptr && names.size() > 1)
    settings.fail(settings.named(setting) + " describes one receptor; name only one, as in " +
                  settings.written("receptor", names[0]));
  return names;
}

/// The settings of the stage for one receptor.
Parameters stage_settings(Parameters given, const std::string& receptor) {
  std::erase_if(
      given, [](const Parameter& it) { return it.name == "light" || it.name == "species" || it.name == "receptor"; });
  if (!receptor.empty()) given.insert(given.begin(), {"receptor", receptor});
  return given;
}

void add_new_lines(const std::vector<std::string>& lines, std::vector<std::string>& known) {
  for (const std::string& line : lines)
    if (std::ranges::count(known, line) == 0) known.push_back(line);
}

std::string calibration_yaml(const MeasuredLight& light, const Parameters& given, const CalibrationReport& report) {
  YAML::Emitter out;
  out << YAML::BeginMap << "simulation" << YAML::Flow << YAML::BeginMap << "duration"
      << "1 s" << YAML::EndMap;
  out << "modules" << YAML::BeginMap << "light" << YAML::Flow << YAML::BeginMap;
  out << "type" << (light.is_flash ? "flash" : "constant") << (light.is_flash ? "photons" : "value") << light.text
      << YAML::EndMap;
  for (const CalibrationReport::Row& row : report.rows) {
    out << row.receptor << YAML::Flow << YAML::BeginMap << "type"
        << "isomerisations";
    for (const Parameter& setting : stage_settings(given, row.receptor == "receptor" ? "" : row.receptor))
      out << setting.name
          << (names_a_path(setting) ? std::filesystem::absolute(setting.text).lexically_normal().string()
                                    : setting.text);
    out << YAML::EndMap;
  }
  out << YAML::EndMap << "connections" << YAML::BeginSeq;
  for (const CalibrationReport::Row& row : report.rows) out << "light.out -> " + row.receptor + ".in";
  out << YAML::EndSeq << YAML::EndMap;
  return std::string{out.c_str()} + '\n';
}

std::string calibration_text(const MeasuredLight& light, const CalibrationReport& report) {
  TextTable table;
  for (const CalibrationReport::Row& row : report.rows)
    table.rows.push_back({"  " + row.receptor, readable(row.isomerisations, 5) + ' ' + report.unit});
  const auto section = [](const char* title, const std::vector<std::string>& lines) {
    return lines.empty() ? "" : std::string{"\n"} + title + ":\n  " + join(lines, "\n  ") + '\n';
  };
  return light.text + " gives:\n" + table.plain() + section("Left out", report.left_out) +
         section("Assumed", report.assumptions) + "\nIn a pipeline, where each out can drive a cell's light:\n\n" +
         report.yaml;
}

}  // namespace

CalibrationReport calibrate(const Parameters& given, bool as_options) {
  check_calibration_names(given);
  LightSettings request{given, {}, as_options};
  const MeasuredLight light = measured_light(request);
  CalibrationReport report{.unit = light.is_flash ? "R*" : "R*/s"};
  for (const std::string& receptor : receptors_wanted(request)) {
    LightSettings settings{stage_settings(given, receptor), {}, as_options};
    try {
      report.rows.push_back(
          {receptor.empty() ? "receptor" : receptor, light.value * isomerisations_per(light.unit, settings)});
      add_new_lines(settings.assumptions, report.assumptions);
      add_new_lines(settings.warnings, report.warnings);
    } catch (const InputError& error) {
      if (request.find("receptor") != nullptr) throw;
      add_new_lines({error.what()}, report.left_out);
    }
  }
  if (report.rows.empty()) request.fail(report.left_out[0]);
  if (!std::ranges::all_of(report.rows, [](const auto& row) { return std::isfinite(row.isomerisations); }))
    request.fail(light.text + " is too large");
  report.yaml = calibration_yaml(light, given, report);
  report.text = calibration_text(light, report);
  return report;
}

}  // namespace retinasc

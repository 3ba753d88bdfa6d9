#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

/// A horizontal cell's change of voltage after one pulse, in mV against s.
struct PulseTrace {
  Trace time;
  Trace voltage;
};

/// By the pulse's width in ms, its background in trolands, and its contrast.
using PulseFamily = std::map<std::array<double, 3>, PulseTrace>;

PulseFamily read_pulse_family(const std::filesystem::path& path) {
  std::ifstream file{path};
  std::string line;
  if (!std::getline(file, line) || !line.starts_with("background_td,pulse_ms,contrast,t_ms,dV_mV"))
    throw std::runtime_error{path.string() + " needs the columns background_td,pulse_ms,contrast,t_ms,dV_mV"};
  PulseFamily family;
  while (std::getline(file, line)) {
    std::ranges::replace(line, ',', ' ');
    std::istringstream fields{line};
    std::array<double, 5> row{};
    for (double& value : row)
      if (!(fields >> value)) throw std::runtime_error{path.string() + " has a row without five numbers: " + line};
    PulseTrace& trace = family[{row[1], row[0], row[2]}];
    trace.time.push_back(row[3] / 1000);
    trace.voltage.push_back(row[4]);
  }
  return family;
}

PulseFamily simulated_like(const PulseFamily& recorded, const retinasc::Parameters& values) {
  PulseFamily family;
  for (const auto& [pulse, trace] : recorded) {
    retinasc::Parameters overrides = values;
    overrides.insert(
        overrides.end(),
        {{"parameters.width", pulse[0] / 1000}, {"parameters.trolands", pulse[1]}, {"parameters.contrast", pulse[2]}});
    const Recording response = run("van_hateren/fig7_pulse", overrides);
    const Trace& voltage = response["cell.horizontal"];
    family[pulse] = {response.time, mapped(voltage, [&](double value) { return value - voltage[0]; })};
  }
  return family;
}

/// Over all the recorded points together, about their one mean.
double family_r_squared(const PulseFamily& recorded, const PulseFamily& simulated) {
  Trace all;
  double squares = 0;
  for (const auto& [pulse, trace] : recorded) {
    const auto& [time, voltage] = simulated.at(pulse);
    for (std::size_t i = 0; i < trace.time.size(); ++i) {
      const double place = trace.time[i] / time[1];
      const auto before = std::min(static_cast<std::size_t>(place), time.size() - 2);
      const double model = std::lerp(voltage[before], voltage[before + 1], place - static_cast<double>(before));
      squares += std::pow(all.emplace_back(trace.voltage[i]) - model, 2);
    }
  }
  return 1 - squares / (covariance(all, all) * static_cast<double>(all.size()));
}

/// Joins the traces of a panel into one series, with a gap after each.
Figure::Series panel_series(std::string name, const PulseFamily& family, double width, double trolands,
                            Figure::Style style) {
  Figure::Series all{.name = std::move(name), .style = style};
  for (const auto& [pulse, trace] : family) {
    if (pulse[0] != width || pulse[1] != trolands) continue;
    const Figure::Series one = curve("", trace.time, trace.voltage);
    all.x.insert(all.x.end(), one.x.begin(), one.x.end());
    all.y.insert(all.y.end(), one.y.begin(), one.y.end());
    all.x.push_back(one.x.back());
    all.y.push_back(NAN);
  }
  return all;
}

Picture pulse_picture(double width, const PulseFamily& recorded, const PulseFamily& simulated) {
  Figure figure = against_time(fmt::format("Fig. 7: a horizontal cell after {} ms pulses of contrast up to 16", width));
  for (const double trolands : {100, 10, 1})
    figure.panels.push_back({{fmt::format("On {} td", trolands), "mV"},
                             {panel_series("recorded", recorded, width, trolands, Figure::Style::solid),
                              panel_series("model", simulated, width, trolands, Figure::Style::solid)}});
  return {fmt::format("fig7_{}ms", width), figure};
}

}  // namespace

/// Fig. 7: the horizontal cell against the recordings of Smith et al. (2001). The expected scores are those of another
/// solver of the same equations.
Result van_hateren_fig7() {
  Result result{.claims = {{.text = "Fig. 7: with its fitted values, the horizontal cell follows 28 recorded traces"},
                           {.text = "With the generic values, it still does"}}};
  const std::filesystem::path path = data_folder() / "macaque_h1.csv";
  if (!std::filesystem::exists(path)) {
    result.skipped = "macaque_h1.csv is not in the folder that RETINASC_DATA names";
    return result;
  }
  const PulseFamily recorded = read_pulse_family(path);
  const PulseFamily fitted = simulated_like(recorded, {});
  retinasc::Parameters generic;
  for (const std::string name : {"tR", "tE", "kb", "tC", "aC", "gamma", "ais", "tis", "gt", "VI", "mu"})
    generic.emplace_back("cell." + name, "default");
  const auto judge = [&](Claim& claim, const PulseFamily& simulated, double expected) {
    const double score = family_r_squared(recorded, simulated);
    claim = {claim.text,
             "we ask for R² above 0.9",
             fmt::format("R² {:.3f}", score),
             score > 0.9,
             {near("traces", static_cast<double>(recorded.size()), 28, 0), near("R²", score, expected, 5e-4)}};
  };
  judge(result.claims[0], fitted, 0.919);
  judge(result.claims[1], simulated_like(recorded, generic), 0.884);
  result.pictures = {pulse_picture(10, recorded, fitted), pulse_picture(100, recorded, fitted)};
  return result;
}

}  // namespace papers

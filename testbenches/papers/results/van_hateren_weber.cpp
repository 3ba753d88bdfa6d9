#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

/// The peak after a weak pulse, for each troland of that pulse, on backgrounds that are half a decade apart.
struct IncrementSensitivity {
  IncrementSensitivity(const std::string& type, const std::string& output, int decades) {
    for (int step = 0; step <= 2 * decades; ++step) {
      const double background = trolands.emplace_back(std::pow(10, step / 2.0));
      const Recording pulse = run("van_hateren/weber", {{"cell.type", type}, {"parameters.trolands", background}});
      values.push_back(Pulse{pulse.time, pulse[output]}.height / (0.01 * background));
    }
  }

  /// On logarithmic axes, over each decade from 10^first trolands on.
  Trace slopes(std::size_t first) const {
    Trace found;
    for (std::size_t i = 2 * first; i + 2 < values.size(); i += 2)
      found.push_back(std::log10(values[i + 2] / values[i]));
    return found;
  }

  Figure::Panel panel(std::string label) const {
    const Trace weber = mapped(trolands, [&](double level) { return values.back() * trolands.back() / level; });
    const auto first = std::ranges::find_if(weber, [&](double value) { return value < 3 * values[0]; }) - weber.begin();
    return {{std::move(label), "mV/td", true},
            {curve("model", trolands, values), curve("Weber's law", Samples{trolands}.subspan(first),
                                                     Samples{weber}.subspan(first), Figure::Style::dashed)}};
  }

  Trace trolands;
  Trace values;
};

bool is_weber_slope(double slope) { return std::abs(slope + 1) < 0.1; }

}  // namespace

/// Weber's law has sensitivity fall in inverse proportion to the background, which is a slope of -1.
/// The expected values are from testbenches/references/van_hateren.py.
Result van_hateren_weber() {
  const IncrementSensitivity macaque{"macaque_outer_retina", "cell.horizontal", 3};
  const IncrementSensitivity human{"human_cone", "cell.voltage", 7};
  const Trace dim = macaque.slopes(0);
  const Trace bright = human.slopes(3);
  return {.pictures = {{"weber", Figure{"Sensitivity to a pulse of 10 ms",
                                        {"Background", "td", true},
                                        {macaque.panel("Macaque H1 cell"), human.panel("Human cone")}}}},
          .claims = {
              {.text = "The horizontal cell reaches Weber's law by 1000 td",
               .paper = "the law's slope is -1",
               .ours = fmt::format("{:.2f}, {:.2f} and {:.2f} in the decades from 1 td", dim[0], dim[1], dim[2]),
               .agrees = is_weber_slope(dim.back()),
               .checks = {at_most("slopes", largest_gap(dim, Trace{-0.0478, -0.2527, -0.5512}), 2e-4)}},
              {.text = "The human cone follows Weber's law from 1000 td to full bleaching",
               .paper = "the law's slope is -1",
               .ours = fmt::format("{:.2f} to {:.2f} in the decades up to 1e7 td", highest(bright), lowest(bright)),
               .agrees = std::ranges::all_of(bright, is_weber_slope),
               .checks = {at_most("slopes", largest_gap(bright, Trace{-0.9033, -1.0241, -1.0052, -1.0330}), 2e-4)}}}};
}

}  // namespace papers

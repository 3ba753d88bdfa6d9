#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

/// The rod's voltage and the bipolar cell's after one photon.
struct RodAndBipolar {
  explicit RodAndBipolar(double alpha)
      : recording{run("bialek1990/fig1a_sourced_membrane", {{"parameters.alpha", alpha}})},
        rod{recording.time, recording["membrane.voltage"]},
        bipolar{recording.time, recording["bipolar.voltage"]} {}

  double earlier() const { return 1 - bipolar.peak_time / rod.peak_time; }
  double narrower() const { return 1 - bipolar.half_width / rod.half_width; }
  bool agrees() const { return std::abs(earlier() - 0.1) < 0.05 && std::abs(narrower() - 0.35) < 0.05; }

  Figure::Series shape(std::string name, std::string_view channel) const {
    const Trace& values = recording[channel];
    const Trace change = mapped(values, [&](double value) { return std::abs(value - values[0]); });
    const double peak = values[std::ranges::max_element(change) - change.begin()] - values[0];
    return curve(std::move(name), recording.time,
                 mapped(values, [&](double value) { return (value - values[0]) / peak; }));
  }

  Recording recording;
  Pulse rod;
  Pulse bipolar;
};

}  // namespace

/// Fig. 1a again, with a published membrane. The paper gives no alpha, and the membrane has time constants of its own,
/// so the result depends on it. The expected values are from testbenches/references/kamiyama.py.
Result bialek1990_membrane() {
  Trace alphas;
  Trace earlier;
  Trace narrower;
  bool any_agrees = false;
  for (int step = -8; step <= 12; ++step) {
    const RodAndBipolar pair{alphas.emplace_back(std::exp2(step / 4.0))};
    earlier.push_back(100 * pair.earlier());
    narrower.push_back(100 * pair.narrower());
    any_agrees |= pair.agrees();
  }
  const RodAndBipolar slow{1};
  const RodAndBipolar fast{4};
  const Figure shapes =
      against_time("Fig. 1a with a salamander's membrane, and α at 1 /s",
                   {{{"Response over its peak"},
                     {slow.shape("rod current", "rod.response"), slow.shape("rod voltage", "membrane.voltage"),
                      slow.shape("bipolar voltage", "bipolar.voltage")}}});
  const auto panel = [&](std::string label, const Trace& ours, double paper) {
    return Figure::Panel{
        {std::move(label), "%"},
        {curve("ours", alphas, ours), curve("paper", alphas, Trace(alphas.size(), paper), Figure::Style::dashed)}};
  };
  const Figure against_alpha{"The bipolar response against that rod's voltage",
                             {"α", "1/s", true},
                             {panel("Earlier by", earlier, 10), panel("Narrower by", narrower, 35)}};
  return {.pictures = {{"membrane", shapes}, {"membrane_alpha", against_alpha}},
          .claims = {{.text = "The same with a salamander's membrane, and α at 1 /s",
                      .paper = "about 10 % earlier, 35 % narrower",
                      .ours = fmt::format("{} {}, {} narrower", percent(std::abs(slow.earlier())),
                                          slow.earlier() < 0 ? "later" : "earlier", percent(slow.narrower())),
                      .agrees = slow.agrees(),
                      .checks = {near("the voltage's peak time", slow.rod.peak_time, 1.0674, 2e-4),
                                 near("its half-width", slow.rod.half_width, 1.7261, 2e-4)}},
                     {.text = "The same at some α from 0.25 to 8 /s",
                      .paper = "about 10 % earlier, 35 % narrower",
                      .ours = fmt::format("{:.0f} % to {:.0f} % earlier, {:.0f} % to {:.0f} % narrower",
                                          lowest(earlier), highest(earlier), lowest(narrower), highest(narrower)),
                      .agrees = any_agrees,
                      .checks = {near("α times the peak time at 4 /s", 4 * fast.rod.peak_time, 1.2767, 2e-4),
                                 near("α times the half-width", 4 * fast.rod.half_width, 1.5282, 2e-4)}}}};
}

}  // namespace papers

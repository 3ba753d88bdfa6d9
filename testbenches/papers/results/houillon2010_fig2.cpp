#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

constexpr double settled_odds = 10;

/// Eqs. 15 and 18, from odds of 0. In the critical case the base of the power is 0.
double odds_by_eq18(double T, double ticks) {
  const double u = settled_odds;
  const double r = u * (1 - T + T * u) / (T + (1 - T) * u);  // f itself, as T01 equals T10
  const double m = (1 - T) / T;
  const double limit = (r - 1) * m - 2 * u;
  const double power = std::pow((r * m - u) / (m + u), ticks);
  return u + limit * power / (power - (limit + u) / u);
}

struct Settling {
  Figure::Panel panel;
  double error = 0;    ///< from eq. 18
  int crossings = 0;   ///< ticks that end on the other side of the steady odds
  int approaches = 0;  ///< ticks that end short of them
};

/// A run for each value that T01 and T10 share.
Settling settle(Figure::Axis axis, const Trace& probabilities) {
  Settling settling{.panel = {std::move(axis)}};
  for (const double T : probabilities) {
    const Recording recording = run("houillon2010/fig2_regimes", {{"parameters.T01", T}, {"parameters.T10", T}});
    const Trace ticks = mapped(recording.time, [](double time) { return std::round(time / 1e-3); });
    const Trace& odds = recording["observer.odds"];
    const Trace exact = mapped(ticks, [&](double tick) { return odds_by_eq18(T, tick); });
    settling.panel.series.push_back(curve(fmt::format("T01 = T10 = {}", T), ticks, odds));
    settling.error += largest_gap(odds, exact);
    for (std::size_t i = 1; i < odds.size(); ++i) {
      const double before = odds[i - 1] - settled_odds;
      const double now = odds[i] - settled_odds;
      if (std::abs(now) > 1e-9) ++(before * now < 0 ? settling.crossings : settling.approaches);
    }
  }
  return settling;
}

}  // namespace

/// Fig. 2: the observer's three regimes, against the closed form.
Result houillon2010_fig2() {
  const Settling below = settle({"Odds, subcritical"}, {0.04, 0.1, 0.3});
  const Settling critical = settle({"Odds, critical"}, {0.5});
  const Settling above = settle({.label = "Odds, supercritical", .log = true}, {0.7, 0.9, 0.97});
  const auto claim = [](const std::string& sum, const std::string& behaviour, bool seen, const Settling& settling) {
    return Claim{.text = "Fig. 2: how the odds settle with T01 + T10 " + sum,
                 .paper = behaviour,
                 .ours = fmt::format("{}{}; {} of eq. 18", seen ? "" : "not ", behaviour, within(settling.error, 1e-9)),
                 .agrees = seen,
                 .checks = {at_most("difference from eq. 18", settling.error, 1e-9)}};
  };
  return {.pictures = {{"fig2", Figure{"Fig. 2: the observer under a constant likelihood",
                                       {"Ticks"},
                                       {below.panel, critical.panel, above.panel}}}},
          .claims = {claim("below 1", "monotonically", below.crossings == 0, below),
                     claim("equal to 1", "in one tick", critical.crossings + critical.approaches == 0, critical),
                     claim("above 1", "by damped oscillation", above.crossings > 0 && above.approaches == 0, above)}};
}

}  // namespace papers

#include <complex>
#include <numbers>

#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

const std::string rod_in_a_step = R"(
  simulation: {duration: 60 s, step: 10 ms, sample: 1 s}
  modules: {light: {type: step, at: 1 s, amplitude: 0}, cell: {type: rod}}
  connections: [light.out -> cell.light]
  record: [cell.ca, cell.odds, cell.current, cell.response, cell.cgmp.cgmp]
)";

/// By bisection on Houillon et al.'s eqs. 1 to 6.
double calcium_adapted_to(double light) {
  const double beta = 1 + 1.8e-4 * 220 / 0.625 / 12 * light;
  double low = 0;
  double high = 1;
  for (int i = 0; i < 100; ++i) {
    const double ca = (low + high) / 2;
    (0.01 + 50 / (1 + ca / 0.06) > beta * ca * 39.35 / 9.13 ? low : high) = ca;
  }
  return low;
}

}  // namespace

using RodModel = BothTimings;
IN_BOTH_TIMINGS(RodModel);

TEST_P(RodModel, RestsInThePapersDarkState) {
  const Recording dark = run(rod_in_a_step);
  EXPECT_NEAR(dark["cell.ca"].back(), 0.806, 5e-4);
  EXPECT_NEAR(dark["cell.cgmp.cgmp"].back(), 3.474, 5e-4);
  EXPECT_NEAR(dark["cell.current"].back(), -70, 1e-9);
}

TEST_P(RodModel, StartsAndEndsAdaptedAtAnyLight) {
  for (const double light : {0.1, 600.0, 1e5, 8e6}) {
    const double expected = calcium_adapted_to(light);
    const Recording steady = run(rod_in_a_step, {{"light.background", light}});
    const Recording stepped = run(rod_in_a_step, {{"light.amplitude", light}});
    for (const char* channel : {"cell.ca", "cell.odds"}) {
      EXPECT_NEAR(steady[channel].front() / expected, 1, 1e-12) << light;
      EXPECT_NEAR(stepped[channel].back() / expected, 1, 1e-8) << light;
    }
  }
}

TEST_P(RodModel, ResponseIsTheChangeFromItsOwnDarkness) {
  const Parameters changed{
      {"cell.n_cyc", 4}, {"cell.kappa", 20}, {"light.background", 1000}, {"light.amplitude", -1000}};
  const std::vector<double> response = run(rod_in_a_step, changed)["cell.response"];
  EXPECT_GT(response.front(), 10);
  EXPECT_NEAR(response.back(), 0, 1e-7);
}

TEST_P(RodModel, ObserverFollowsItsRecurrence) {
  const Recording recording = run(R"(
    simulation: {duration: 20 ms}
    modules:
      f: {type: step, at: 4 ms, amplitude: 200 %, background: 1 %}
      observer: {type: hmm_observer, T01: 0.2, T10: 0.05, period: 2 ms, initial: {odds: 3}}
    connections: [f.out -> observer.likelihood]
  )");
  double u = 3;
  for (int ms = 0; ms <= 20; ++ms) {
    if (ms > 0 && ms % 2 == 0) u = (ms < 4 ? 0.01 : 2.01) * (0.2 + 0.95 * u) / (0.8 + 0.05 * u);
    EXPECT_NEAR(recording["observer.odds"][ms], u, 1e-13) << ms;
    EXPECT_NEAR(recording["observer.probability"][ms], u / (1 + u), 1e-13) << ms;
  }
}

TEST_P(RodModel, BipolarFilterHasTheGainOfBialekAndOwensEq9) {
  // At the ratio 0.245 its poles are complex, and at 2 they are real.
  for (const double ratio : {0.245, 2.0}) {
    const std::vector<double> voltage = run(R"(
      simulation: {duration: 21 s, sample: 250 ms}
      modules: {current: {type: sine, amplitude: 1 pA, period: 1 s}, bipolar: {type: bipolar_filter, alpha: 2 /s}}
      connections: [current.out -> bipolar.current]
    )",
                                            {{"bipolar.noise_ratio", ratio}})["bipolar.voltage"];
    const double w = std::numbers::pi;
    double gain = (1 + ratio) / (1 + ratio * (1 + w * w) * (1 + w * w / 9));
    for (int n = 1; n <= 4; ++n) gain *= std::hypot(1, w / n);
    EXPECT_NEAR(std::hypot(voltage[80], voltage[81]), gain, 1e-7) << ratio;
  }
}

}  // namespace retinasc

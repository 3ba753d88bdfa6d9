#include <retinasc/models/closed_forms.hpp>

#include "tests/pipelines.hpp"

namespace retinasc {

TEST(ClosedForms, GiveThePapersValues) {
  using namespace closed_forms;
  EXPECT_NEAR(steady_calcium(1), 0.8060445, 5e-8);
  EXPECT_NEAR(matched_transitions().T01, 0.940188, 5e-7);
  EXPECT_NEAR(matched_transitions().T10, 0.996867, 5e-7);
  EXPECT_NEAR(matched_likelihood(2), 9.13 * (0.06 * 50.01 - 0.01) / (2 * 39.35 * 0.94), 1e-14);
  EXPECT_NEAR(matched_transitions(1, equivalent_loop({})).T01, 0.9985843, 5e-8);
  EXPECT_NEAR(matched_transitions(1, equivalent_loop({})).T10, 0.9831588, 5e-8);
  EXPECT_NEAR(bipolar_poles(2)[0].real(), -2 * 2.42515, 1e-5);
  EXPECT_NEAR(bipolar_poles(2)[0].imag(), 2 * 0.93881, 1e-5);
  EXPECT_EQ(bipolar_poles(1, 2)[0].imag(), 0);
  EXPECT_THAT(error_of([] { matched_transitions(0.05); }), HasSubstr("lambda must be above 0.06 and below 300.06"));
}

TEST(ClosedForms, MapBothWays) {
  using namespace closed_forms;
  const Transitions back = matched_transitions(2, matched_loop({0.7, 0.6}, 2));
  EXPECT_NEAR(back.T01, 0.7, 1e-15);
  EXPECT_NEAR(back.T10, 0.6, 1e-15);
  EXPECT_NEAR(steady_calcium(1, equivalent_loop(equivalent_binding({}), 9.13, 39.35)), 0.8060445, 5e-8);
  EXPECT_THAT(error_of([] { matched_loop({0.1, 0.1}); }), HasSubstr("T01 + T10 must be above 1"));
}

TEST(ClosedForms, TheObserversSolutionIsItsRecurrence) {
  using namespace closed_forms;
  const std::vector<std::pair<Transitions, Convergence>> cases{{{0.1, 0.2}, Convergence::subcritical},
                                                               {{0.3, 0.7}, Convergence::critical},
                                                               {{0.9, 0.8}, Convergence::supercritical}};
  for (const auto& [T, expected] : cases) {
    EXPECT_EQ(regime(T), expected);
    double u = 0.5;
    for (long n = 0; n < 300; ++n, u = 3 * (T.T01 + (1 - T.T10) * u) / (1 - T.T01 + T.T10 * u))
      ASSERT_NEAR(odds_after(n, 0.5, 3, T), u, 1e-12) << n;
    EXPECT_NEAR(steady_odds(3, T), u, 1e-12);
    EXPECT_NEAR(likelihood_for_odds(u, T), 3, 1e-12);
  }
}

TEST(ClosedForms, AMatchedRodIsTheOneWithEq23sNumbers) {
  const std::string yaml = R"(
    simulation: {duration: 1 s}
    modules: {light: {type: flash, photons: 2000}, cell: {type: rod, T01: matched, T10: matched}}
    connections: [light.out -> cell.light]
  )";
  const Parameters numbers{{"cell.T01", 50.01 * 0.94 / 50}, {"cell.T10", (0.06 * 50.01 - 0.01) / 3}};
  EXPECT_LT(worst_difference(run_yaml(yaml)["cell.odds"], run_yaml(yaml, numbers)["cell.odds"]), 1e-12);
}

TEST(RodMembrane, StepsToItsTwoResistancesInParallel) {
  const std::vector<double> voltage = run_yaml(R"(
    simulation: {duration: 20 s, sample: 10 ms}
    modules: {current: {type: step, amplitude: 2 pA}, membrane: {type: rod_membrane, Rl: 3 GOhm}}
    connections: [current.out -> membrane.current]
    record: [membrane.voltage]
  )")["membrane.voltage"];
  EXPECT_NEAR(voltage[1], 2 * (1 - std::exp(-0.5)), 2e-3);  // The capacitor charges before the inductor matters.
  EXPECT_NEAR(voltage.back(), 2 * 0.75, 1e-8);
}

}  // namespace retinasc

#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

const std::string flashed_rod = R"(
  simulation: {duration: 3 s, sample: 20 ms}
  modules: {light: {type: flash, at: 0.2 s, width: 8 ms, photons: 500, background: 120}, cell: {type: rod}}
  connections: [light.out -> cell.light]
)";

const std::string two_gains = R"(
  simulation: {duration: 6 ms}
  modules: {light: {type: step, at: 2 ms}, first: {type: gain, factor: 2}, second: {type: gain, factor: 3}}
  connections: [light.out -> first.in, first.out -> second.in]
)";

}  // namespace

using Timed = BothTimings;
IN_BOTH_TIMINGS(Timed);

TEST_P(Timed, RegisteredCouplingConvergesAtFirstOrder) {
  const std::vector<double> joint = run(flashed_rod)["cell.ca"];
  std::vector<double> errors;
  for (const double step : {2e-3, 1e-3, 5e-4, 2.5e-4})
    errors.push_back(worst_difference(
        run(flashed_rod, {{"simulation.coupling", "registered"}, {"simulation.step", step}})["cell.ca"], joint));
  for (std::size_t i = 1; i < errors.size(); ++i) EXPECT_NEAR(errors[i - 1] / errors[i], 2, 0.1);
}

TEST_P(Timed, EachRegisteredConnectionTakesOneClock) {
  EXPECT_THAT(run(two_gains)["second.out"], ElementsAre(0, 0, 6, 6, 6, 6, 6));
  const Recording registered = run(two_gains, {{"simulation.coupling", "registered"}});
  EXPECT_THAT(registered["light.out"], ElementsAre(0, 0, 1, 1, 1, 1, 1));
  EXPECT_THAT(registered["first.out"], ElementsAre(0, 0, 0, 2, 2, 2, 2));
  EXPECT_THAT(registered["second.out"], ElementsAre(0, 0, 0, 0, 6, 6, 6));
}

TEST_P(Timed, ARegisterKeepsThePhotonsOfAShortFlash) {
  const Recording recording =
      run(flashed_rod, {{"simulation.coupling", "registered"}, {"light.at", "200.2 ms"}, {"light.width", "300 us"}});
  EXPECT_NEAR(recording["light.out"][10], 120 + 500 / 1e-3, 1e-6);
}

TEST_P(Timed, RegistersBreakAnAlgebraicLoop) {
  const Recording recording = run(R"(
    simulation: {duration: 6 ms, coupling: registered}
    modules: {light: {type: step, at: 1 ms, background: 1}, total: sum, half: {type: gain, factor: 0.5}}
    connections: [light.out -> total.a, total.out -> half.in, half.out -> total.b]
  )");
  EXPECT_THAT(recording["total.out"],
              testing::Pointwise(testing::DoubleNear(1e-12), {2.0, 2.0, 3.0, 3.0, 3.5, 3.5, 3.75}));
}

TEST_P(Timed, AModuleWithItsOwnPeriodHoldsItsOutputForItsReaders) {
  EXPECT_THAT(run(two_gains, {{"first.period", "5 ms"}})["second.out"], ElementsAre(0, 0, 0, 0, 0, 6, 6));
  const Recording fine =
      run(two_gains, {{"first.period", "250 us"}, {"light.at", "0.2 ms"}, {"simulation.sample", "0.5 ms"}});
  EXPECT_EQ(fine["first.out"][1], 2);
}

TEST_P(Timed, DarkStartTurnsOffOnlyTheLight) {
  EXPECT_NEAR(run(flashed_rod, {{"simulation.start", "dark"}})["cell.ca"][0], 0.8060445, 1e-7);
  const Recording recording = run(R"(
    simulation: {duration: 1 ms, start: dark}
    modules: {alpha: {type: constant, value: 6}, beta: {type: constant, value: 2}, cgmp: cgmp}
    connections: [alpha.out -> cgmp.alpha, beta.out -> cgmp.beta]
  )");
  EXPECT_DOUBLE_EQ(recording["cgmp.cgmp"][0], 3);
}

TEST_P(Timed, SamplesRunUpToAndIncludingTheDuration) {
  EXPECT_THAT(run(two_gains, {{"simulation.duration", 0.3}, {"simulation.sample", 0.1}}).time,
              ElementsAre(0, 0.1, 0.2, 0.3));
  EXPECT_THAT(run(two_gains, {{"simulation.duration", 0.29}, {"simulation.sample", 0.1}}).time,
              ElementsAre(0, 0.1, 0.2));
  EXPECT_EQ(run(two_gains, {{"simulation.duration", 1}, {"simulation.sample", 1.0 / 60}}).time.size(), 61);
}

TEST(Timing, ClockedAndEventAgreeOnClockEdges) {
  EXPECT_EQ(run_yaml(flashed_rod).values, run_yaml(flashed_rod, {{"simulation.timing", "event"}}).values);
}

TEST(Timing, OnlyClockedOutputsWaitForAnEdge) {
  Parameters between{{"light.at", "0.2 ms"}, {"simulation.sample", "0.5 ms"}, {"simulation.duration", "1 ms"}};
  EXPECT_THAT(run_yaml(two_gains, between)["first.out"], ElementsAre(0, 0, 2));
  between.emplace_back("simulation.timing", "event");
  EXPECT_THAT(run_yaml(two_gains, between)["first.out"], ElementsAre(0, 2, 2));
}

}  // namespace retinasc

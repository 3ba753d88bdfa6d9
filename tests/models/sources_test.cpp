#include <numbers>

#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

std::string into_rhodopsin(const std::string& light) {
  return "simulation: {duration: 1 s, sample: 10 ms}\nmodules: {light: " + light +
         ", r: rhodopsin}\nconnections: [light.out -> r.light]";
}

}  // namespace

using Sources = BothTimings;
IN_BOTH_TIMINGS(Sources);

TEST_P(Sources, AFlashBetweenClockEdgesLosesNoPhoton) {
  const Recording recording = run(into_rhodopsin("{type: flash, at: 500.2 ms, width: 300 us, photons: 7}"));
  const auto expected = [](double t) {
    return t < 0.5005 ? 0 : 7 / 300e-6 / 12 * (std::exp(-12 * (t - 0.5005)) - std::exp(-12 * (t - 0.5002)));
  };
  EXPECT_LT(worst_error(recording, "r.active", expected), 1e-8);
}

TEST_P(Sources, AFlashIsOnFromItsStartToJustBeforeItsEnd) {
  const Recording recording = run(into_rhodopsin("{type: flash, at: 0, width: 20 ms, photons: 2, background: 12}"));
  const std::vector<double>& light = recording["light.out"];
  EXPECT_THAT((std::vector{light[0], light[1], light[2]}), ElementsAre(112, 112, 12));
  EXPECT_DOUBLE_EQ(recording["r.active"][0], 1);
}

TEST_P(Sources, ANarrowGaussianIsNotSteppedOver) {
  const Recording recording = run(into_rhodopsin("{type: gaussian, at: 903.3 ms, sigma: 10 us, amplitude: 1e5}"));
  const double photons = 1e5 * 1e-5 * std::sqrt(2 * std::numbers::pi);
  EXPECT_NEAR(recording["r.active"].back(), photons * std::exp(-12 * 0.0967 + 72e-10), 1e-8);
}

TEST_P(Sources, StepAndSineFollowTheirFormulas) {
  EXPECT_LT(worst_error(run(into_rhodopsin("{type: step, at: 0.5, amplitude: 3, background: 1, rise_rate: 5 Hz}")),
                        "light.out", [](double t) { return t < 0.5 ? 1 : 4 - 3 * std::exp(-5 * (t - 0.5)); }),
            1e-14);
  EXPECT_LT(worst_error(run(into_rhodopsin("{type: sine, mean: 2, amplitude: 2, period: 0.5, phase: -90 deg}")),
                        "light.out", [](double t) { return 2 - 2 * std::cos(4 * std::numbers::pi * t); }),
            1e-14);
}

TEST_P(Sources, ATableIsHeldOrJoinedAndSetsTheDuration) {
  const ScratchFolder folder;
  const std::string yaml = "simulation: {sample: 1 s}\nmodules: {light: {type: file, scale: 2, path: " +
                           folder.write("light.csv", "t,light\n1,10\n3,20\n4,20\n").string() + "}}";
  EXPECT_THAT(run(yaml)["light.out"], ElementsAre(20, 20, 20, 40, 40));
  EXPECT_THAT(run(yaml, {{"light.interpolation", "linear"}, {"simulation.duration", 5}})["light.out"],
              ElementsAre(20, 20, 30, 40, 40, 40));
}

TEST(FileSource, WarnsOfNegativeLightAndOffersAFloor) {
  const ScratchFolder folder;
  folder.write("light.csv", "t,light\n0,-1\n1,5\n");
  const auto file = folder.write("p.yaml", into_rhodopsin("{type: file, path: light.csv}"));
  EXPECT_THAT(Pipeline::load(file).warnings(), ElementsAre(HasSubstr("floor: 0")));
  EXPECT_DOUBLE_EQ(Pipeline::load(file).run()["r.active"][0], -1.0 / 12);
  const Pipeline floored = Pipeline::load(file, {{"light.floor", 0}});
  EXPECT_TRUE(floored.warnings().empty());
  EXPECT_EQ(floored.run()["light.out"][0], 0);
}

}  // namespace retinasc

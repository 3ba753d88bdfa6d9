#include "tests/pipelines.hpp"

namespace retinasc {

using Adaptation = BothTimings;
IN_BOTH_TIMINGS(Adaptation);

TEST_P(Adaptation, LowPassRelaxesToAStep) {
  const Recording recording = run(R"(
    simulation: {duration: 1 s, sample: 10 ms, start: dark}
    modules: {light: {type: step, at: 0 s, amplitude: 3}, filter: {type: low_pass, tau: 200 ms}}
    connections: [light.out -> filter.in]
  )");
  EXPECT_LT(worst_error(recording, "filter.out", [](double t) { return -3 * std::expm1(-t / 0.2); }), 1e-7);
}

TEST_P(Adaptation, UsedPigmentScalesTheLightThatIsCaught) {
  const Recording recording = run(R"(
    simulation: {duration: 5 s, sample: 100 ms}
    modules:
      light: {type: step, at: 0 s, amplitude: 300}
      cycle: {type: retinoid_cycle, pigments: 100, regeneration: 1}
      caught: product
    connections: ["light.out -> cycle.light, caught.in", cycle.ready -> caught.factor]
  )");
  EXPECT_LT(worst_error(recording, "caught.out", [](double t) { return 75 + 225 * std::exp(-4 * t); }), 1e-5);
}

}  // namespace retinasc

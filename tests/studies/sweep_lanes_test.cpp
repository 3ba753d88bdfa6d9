// Sweeps whose runs share vectors. Expected values are closed forms, or come from the solver of single cells at a far
// tighter tolerance.
#include "studies/sweep/lanes.hpp"
#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

const std::string lanes_rod = R"(
simulation: {duration: 2 s, sample: 5 ms}
parameters: {size: 2, speed: 30 /s}
modules:
  light: {type: flash, at: 100 ms, photons: 50 * $size^2}
  cell: {type: rod, kappa: $speed}
connections: [light.out -> cell.light]
record: [cell.current, cell.odds]
)";

const std::string lanes_noise = R"(
simulation: {duration: 0.3 s, sample: 2 ms}
modules:
  light: {type: sine, mean: 300, amplitude: 200, period: 70 ms}
  photons: {type: photon_noise, period: 3 ms}
  filter: {type: low_pass, tau: 20 ms +- 30 %}
connections: [light.out -> photons.light, photons.out -> filter.in]
record: [photons.count, filter.out]
)";

/// One stage with the state x, and the parameters k and a.
std::string lanes_equations(const std::string& equations, const std::string& more = "") {
  return "simulation: {duration: 1 s, sample: 10 ms}\nrecord: [own.x]\nmodules:\n  own: {type: equations, "
         "parameters: {k: 1 /s, a: 1}, states: {x: 1}, " +
         more + "equations: [" + equations + "]}";
}

Sweep sweep_of(const std::string& yaml, const std::vector<std::string>& axes, std::size_t trials = 1,
               const Parameters& overrides = {}, const Catalogue& catalogue = {}) {
  std::vector<SweepAxis> parsed(axes.size());
  std::ranges::transform(axes, parsed.begin(), SweepAxis::parse);
  return {Pipeline::parse(yaml, overrides, catalogue), parsed, trials};
}

Recording loaded_alone(const Sweep& sweep, std::size_t index, double tolerance) {
  const SweepGrid& grid = sweep.grid();
  Parameters values{{"simulation.seed", std::to_string(1 + index % grid.trials)}, {"simulation.tolerance", tolerance}};
  const std::vector<std::size_t> places = grid.places(index / grid.trials);
  for (std::size_t i = 0; i < places.size(); ++i) values.push_back(grid.axes[i].setting(places[i]));
  return grid.pipeline.with(values).run();
}

/// Fails unless the run really goes through a lane, and does not fall back.
RunTraces traces_in_lane(SweepLanes* lanes, std::size_t index) {
  if (lanes == nullptr) throw std::logic_error{"the sweep has no lanes"};
  return lanes->run({&index, 1})[0].value();
}

double share_of_range(const std::vector<double>& found, const std::vector<double>& exact) {
  const auto [low, high] = std::ranges::minmax(exact);
  return worst_difference(found, exact) / (high - low);
}

/// Compares three of its runs.
void expect_as_loaded(const Sweep& sweep, double error) {
  const std::unique_ptr<SweepLanes> lanes = SweepLanes::of(sweep.grid());
  for (const std::size_t index : evenly_chosen(sweep.size(), 3)) {
    const RunTraces found = traces_in_lane(lanes.get(), index);
    const Recording exact = loaded_alone(sweep, index, 1e-12);
    for (std::size_t i = 0; i < found.size(); ++i)
      EXPECT_LT(share_of_range(found[i], exact.values[i]), error)
          << sweep.grid().name_of_run(index) << ", " << exact.channels[i].name;
  }
}

TEST(SweepLanes, FollowValuesThroughFilesFormulasAndUnits) {
  expect_as_loaded(sweep_of(lanes_rod, {"speed=lin:0.02/ms:0.06/ms:8", "size=lin:1:9:4"}), 1e-8);
}

TEST(SweepLanes, FollowAValueThatAStageTakesFromItsDriver) {
  const Parameters matched{{"cell.T01", "matched"},
                           {"cell.T10", "matched"},
                           {"cell.observer.T01", "matched"},
                           {"cell.observer.T10", "matched"},
                           {"cell.lambda", 1}};
  expect_as_loaded(sweep_of(lanes_rod, {"speed=lin:38:41:32"}, 1, matched), 1e-8);
}

TEST(SweepLanes, EachHasItsOwnEdgesAndItsOwnSteadyStart) {
  expect_as_loaded(sweep_of(lanes_rod, {"light.at=lin:0:1:4", "light.width=log:1us:1s:4", "light.background=1,1000"}),
                   1e-7);
}

TEST(SweepLanes, ResolveOnePhotonOnABackgroundAndAStiffFlash) {
  const Sweep sweep = sweep_of(lanes_rod, {"light.photons=log:1:1e8:32"}, 1,
                               {{"light.background", 1e4}, {"record", "cell.ca"}, {"simulation.tolerance", 1e-6}});
  expect_as_loaded(sweep, 1e-3);
}

TEST(SweepLanes, ASeedKeepsItsDraws) {
  expect_as_loaded(sweep_of(lanes_noise, {"light.mean=300,5000"}, 16), 1e-8);
  expect_as_loaded(sweep_of(lanes_noise, {"simulation.seed=lin:5:36:32"}), 1e-8);
}

TEST(SweepLanes, AreAccurateForStatesOfAnySizeAndSpeed) {
  const Sweep sweep =
      sweep_of(lanes_equations("dx/dt = k * (a * (t > 0 s) - x)"), {"own.a=log:1e-20:1e10:6", "own.k=log:1:1e7:6"});
  const std::unique_ptr<SweepLanes> lanes = SweepLanes::of(sweep.grid());
  for (std::size_t index = 0; index < sweep.size(); ++index) {
    const double a = sweep.grid().axes[0].numbers[index / 6];
    const double k = sweep.grid().axes[1].numbers[index % 6];
    std::vector<double> exact(101);
    for (std::size_t i = 0; i < exact.size(); ++i) exact[i] = -a * std::expm1(-k * 0.01 * static_cast<double>(i));
    EXPECT_LT(share_of_range(traces_in_lane(lanes.get(), index)[0], exact), 1e-8) << sweep.grid().name_of_run(index);
  }
}

// x = t^6 / 18. A linear step from the start foresees none of it, as it comes from a product of states that are 0.
TEST(SweepLanes, FollowStatesThatRiseFromNothing) {
  const Sweep sweep = sweep_of(R"(
simulation: {duration: 1 s, sample: 0.5 s}
record: [own.x]
modules:
  own: {type: equations, parameters: {k: 1 /s}, states: {u: 1, v: 1, x: 1}, initial: {u: 0, v: 0, x: 0},
        equations: [du/dt = k, dv/dt = k * u^2, dx/dt = k * v * u^2]})",
                               {"own.k=lin:1:2:32"});
  EXPECT_LT(worst_difference(traces_in_lane(SweepLanes::of(sweep.grid()).get(), 0)[0], {0, 1.0 / 64 / 18, 1.0 / 18}),
            1e-10);
}

TEST(SweepLanes, ALargeModelNeedsManyRunsAndACompiler) {
  std::string chain = "simulation: {duration: 10 ms}\nrecord: [s99.out]\nmodules:\n  s0: {type: step}\n";
  std::string links = "connections:\n";
  for (int i = 1; i < 100; ++i) {
    chain += "  s" + std::to_string(i) + ": {type: low_pass, tau: 10 us}\n";
    links += "  - s" + std::to_string(i - 1) + ".out -> s" + std::to_string(i) + ".in\n";
  }
  const ScopedVariable compiler{"RETINASC_CXX", "none"};
  EXPECT_EQ(SweepLanes::of(sweep_of(chain + links, {}, 499).grid()), nullptr);
  const Sweep sweep = sweep_of(chain + links, {}, 500);
  EXPECT_NE(SweepLanes::of(sweep.grid()), nullptr);
  EXPECT_EQ(sweep.runs_at_once(), 1U);
  EXPECT_NEAR(sweep.run(0).measures.at(0).final_value, 1, 1e-8);
}

void expect_same_bytes_in_any_company(const Sweep& sweep) {
  ASSERT_GT(sweep.runs_at_once(), 1U);
  std::vector<SweepRun> all(sweep.size());
  sweep.run_all([&](const SweepRun& run) { all[run.index] = run; }, {.workers = 3});
  std::vector<std::size_t> some = evenly_chosen(sweep.size(), 11);
  std::ranges::reverse(some);
  std::size_t count = 0;
  sweep.run_some(some, [&](const SweepRun& run) {
    EXPECT_EQ(run.index, some[count++]);
    EXPECT_EQ(run.traces.size(), 2U);
    EXPECT_TRUE(run.traces == all[run.index].traces) << run.index;
  });
  EXPECT_EQ(count, some.size());
  for (const std::size_t index : {some[1], some[4]}) EXPECT_TRUE(sweep.run(index).traces == all[index].traces) << index;
}

TEST(SweepLanes, NoRunDependsOnItsNeighbours) {
  expect_same_bytes_in_any_company(sweep_of(lanes_rod, {"size=log:0.1:1000:4", "speed=lin:30:31:9"}));
  expect_same_bytes_in_any_company(sweep_of(lanes_noise, {"light.mean=300,5000"}, 17));
}

TEST(SweepLanes, NorInCompiledCode) {
  const Parameters curved{{"cell.n_cyc", 1.5}, {"simulation.duration", 0.5}};
  for (const Sweep& sweep : {sweep_of(lanes_rod, {"size=log:0.1:100:40", "speed=lin:30:31:15"}, 1, curved),
                             sweep_of(lanes_noise, {"light.mean=300,5000"}, 300)}) {
    EXPECT_EQ(SweepLanes::of(sweep.grid())->prepare(), "");
    EXPECT_LE(sweep.runs_at_once(), 8U);
    expect_same_bytes_in_any_company(sweep);
    expect_as_loaded(sweep, 1e-8);
  }
}

TEST(SweepLanes, WithNoCompilerTheInterpreterRunsThem) {
  const ScopedVariable compiler{"RETINASC_CXX", "none"};
  const Sweep sweep = sweep_of(lanes_equations("dx/dt = k * (a - x)"), {"own.a=lin:1:1000:1000"});
  std::string warning;
  std::size_t right = 0;
  sweep.run_all(
      [&](const SweepRun& run) {
        right += std::abs(run.traces[0][100] - static_cast<double>(run.index + 1)) < 1e-9 ? 1 : 0;
      },
      {.workers = 1, .warn = [&](const std::string& text) { warning = text; }});
  EXPECT_EQ(right, 1000U);
  EXPECT_GT(sweep.runs_at_once(), 1U);
  EXPECT_THAT(warning, HasSubstr("not compiled"));
}

TEST(SweepLanes, AFaultFailsOnlyItsOwnRunWithItsOwnMessage) {
  const auto errors = [](const Sweep& sweep) {
    EXPECT_GT(sweep.runs_at_once(), 1U);
    std::map<std::size_t, std::string> found;
    sweep.run_all([&](const SweepRun& run) {
      if (!run.error.empty()) found[run.index] = run.error;
    });
    return found;
  };
  using testing::Pair;
  EXPECT_THAT(errors(sweep_of(lanes_rod, {"speed=lin:0:62:32"})),
              ElementsAre(Pair(0, HasSubstr("kappa must be above 0"))));
  // x = 1 / (1 - k t) runs away within the run only for the last value.
  EXPECT_THAT(errors(sweep_of(lanes_equations("dx/dt = k * x^2", "initial: {x: 1}, "), {"own.k=lin:0.08:1.01:32"})),
              ElementsAre(Pair(31, HasSubstr("own"))));
}

/// Its builder writes the value of its parameter into the equations.
Model baked_gain(const Parameters& parameters) {
  Model m{"baked"};
  const Expr level = m.parameter("level", 1, "1", unbounded);
  m.set(parameters);
  m.output("out", level * m.value(level));
  return m;
}

/// Its builder has a limit that the range of its parameter does not tell.
Model fussy_gain(const Parameters& parameters) {
  Model m{"fussy"};
  const Expr level = m.parameter("level", 1, "1", unbounded);
  m.set(parameters);
  if (m.value(level) > 90) throw InputError{"too high"};
  m.output("out", level);
  return m;
}

TEST(SweepLanes, ABuilderStillRefusesItsValues) {
  Catalogue catalogue;
  catalogue.add(fussy_gain);
  const Sweep sweep = sweep_of("simulation: {duration: 1 ms}\nmodules: {own: {type: fussy}}",
                               {"own.level=lin:0:99:100"}, 1, {}, catalogue);
  EXPECT_GT(sweep.runs_at_once(), 1U);
  EXPECT_EQ(sweep.run(90).measures.at(0).final_value, 90);
  EXPECT_THAT(sweep.run(91).error, HasSubstr("too high"));
}

TEST(SweepLanes, WhatTheyCannotTakeIsLoadedForEachRun) {
  Catalogue catalogue;
  catalogue.add(baked_gain);
  const Sweep baked = sweep_of("simulation: {duration: 1 ms}\nmodules: {own: {type: baked}}", {"own.level=lin:1:32:32"},
                               1, {}, catalogue);
  EXPECT_EQ(baked.run(9).measures.at(0).final_value, 100);

  const std::string decay = "dx/dt = -k * x";
  for (const Sweep& sweep :
       {baked, sweep_of(lanes_rod, {"size=lin:1:2:31"}), sweep_of(lanes_rod, {"cell.period=lin:1ms:2ms:32"}),
        sweep_of(lanes_rod, {"simulation.duration=lin:1:2:32"}),
        sweep_of(lanes_rod, {"simulation.start=steady,dark"}, 16),
        sweep_of(lanes_rod, {}, 32, {{"simulation.coupling", "registered"}}),
        sweep_of(lanes_rod, {"size=lin:1:2:32"}, 1, {{"light.period", "2 ms"}}),
        sweep_of(lanes_equations(decay, "initial: {x: 1}, "), {"own.initial.x=lin:1:2:32"}),
        sweep_of(lanes_equations(decay + ", when x < 0.5 then x <- 1", "initial: {x: 1}, "), {}, 32),
        sweep_of(lanes_equations("'dx/dt = -k * delayed(x, 0.1 s)'"), {}, 32),
        sweep_of(lanes_equations("dx/dt = k * ((sin(k * t) > 0.5) - x)"), {"own.k=lin:1:2:32"})})
    EXPECT_EQ(sweep.runs_at_once(), 1U) << sweep.grid().name_of_run(0);
}

}  // namespace
}  // namespace retinasc

#include <fmt/format.h>

#include <retinasc/retinasc.hpp>

#include "engine/like_cells/batched_simulation.hpp"
#include "modules/scheduler/systemc_kernel.hpp"
#include "pipeline/loader/pipeline_data.hpp"
#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

/// One more than a tile and a quarter.
constexpr int many_cells = 41;

/// A pipeline of cells, in whose texts # stands for the number of each, from 100 on.
struct ManyCells {
  std::string yaml(int first = 0, int count = many_cells) const {
    return fmt::format(
        "simulation: {{duration: 0.1 s, sample: 0.5 ms, step: 0.5 ms{}}}\nmodules:\n{}{}connections: [{}]\nrecord: "
        "[{}]\n",
        simulation, shared, repeated(modules, first, count), repeated(connections, first, count),
        repeated(record + ", ", first, count));
  }

  static std::string repeated(const std::string& text, int first, int count) {
    std::string all;
    for (int cell = first; cell < first + count; ++cell)
      for (const char letter : text) all += letter == '#' ? std::to_string(100 + cell) : std::string{letter};
    return all;
  }

  std::vector<std::size_t> batch_sizes(int count = many_cells) const {
    const Pipeline pipeline = Pipeline::parse(yaml(0, count));
    return BatchedSimulation{pipeline.data().network, pipeline.options(), {}}.batch_sizes();
  }

  std::string shared, modules, connections, record, simulation;
};

const std::string flicker = "  light: {type: sine, mean: 1000, amplitude: 900, period: 20 ms}\n";

/// The cell's own number is `n`.
std::string numbered_cell(const std::string& equations, const std::string& rest = "") {
  return "  c#: {type: equations, parameters: {n: #}, equations: [" + equations + "]" + rest + "}\n";
}

}  // namespace

class LikeCellsInTime : public BothTimings {
 protected:
  /// Runs the cells as one batch, and some of them alone under the same names.
  static void expect_as_alone(const ManyCells& cells, double share_of_range) {
    EXPECT_THAT(cells.batch_sizes(), ElementsAre(many_cells));
    const Recording together = run(cells.yaml());
    for (const int cell : {0, 7, 32, many_cells - 1}) {
      const Recording alone = run(cells.yaml(cell, 1));
      for (const Channel& channel : alone.channels) {
        const auto [low, high] = std::ranges::minmax(alone[channel.name]);
        EXPECT_GT(high, low) << channel.name;
        EXPECT_LE(worst_difference(together[channel.name], alone[channel.name]), share_of_range * (high - low))
            << channel.name;
      }
    }
  }
};
IN_BOTH_TIMINGS(LikeCellsInTime);

TEST_P(LikeCellsInTime, FollowTheirClosedFormsWhetherStiffOrNot) {
  // The time constants run from 10 ms to 4 ns.
  const ManyCells cells{"",
                        numbered_cell("dx/dt = (cos(w * t) - x) * k, w = 300 Hz, k = (100 Hz) * exp(0.37 * (n - 100))",
                                      ", states: {x: 1}"),
                        "", "c#.x"};
  EXPECT_THAT(cells.batch_sizes(), ElementsAre(many_cells));
  const Recording recording = run(cells.yaml());
  for (int cell = 0; cell < many_cells; ++cell) {
    const double k = 100 * std::exp(0.37 * cell);
    const double w = 300;
    const auto exact = [&](double t) {
      return (k * k * std::cos(w * t) + k * w * std::sin(w * t) + w * w * std::exp(-k * t)) / (k * k + w * w);
    };
    EXPECT_LT(worst_error(recording, fmt::format("c{}.x", 100 + cell), exact), 1e-8) << cell;
  }
}

TEST_P(LikeCellsInTime, RodsWithTheirOwnParametersAreAsTheyAreAlone) {
  expect_as_alone({flicker, "  r#: {type: rod, k_R: #e-1, dark_current: # pA, n_cyc: #e-2}\n",
                   "light.out -> r#.light, ", "r#.ca, r#.odds, r#.response"},
                  1e-6);
}

TEST_P(LikeCellsInTime, APhotonOnABrightBackgroundIsResolved) {
  expect_as_alone({"", "  f#: {type: flash, at: 10.3 ms, width: 0.1 ms, photons: #e-2, background: #e2}\n  r#: rod\n",
                   "f#.out -> r#.light, ", "r#.response"},
                  1e-5);
}

TEST_P(LikeCellsInTime, EachKeepsTheDrawsOfItsName) {
  const ManyCells cells{flicker, "  n#: photon_noise\n  r#: {type: rhodopsin, k_R: 12 +- 20 %}\n",
                        "light.out -> n#.light, n#.out -> r#.light, ", "n#.count, r#.active"};
  expect_as_alone(cells, 1e-8);
  const Recording recording = run(cells.yaml());
  EXPECT_NE(recording["n100.count"], recording["n101.count"]);
}

TEST_P(LikeCellsInTime, ShareTheNoiseAndTheStatesUpstream) {
  expect_as_alone(
      {"  light: {type: equations, states: {out: 1/s}, equations: [out <- 0.9 * out + (100 Hz) * uniform()]}\n",
       "  r#: {type: rod, kappa: #}\n", "light.out -> r#.light, ", "r#.ca"},
      1e-6);
}

TEST_P(LikeCellsInTime, WorkBehindRegistersAndOnClocksOfTheirOwn) {
  expect_as_alone({flicker, "  r#: {type: rod, kappa: #}\n", "light.out -> r#.light, ", "r#.ca, r#.odds",
                   ", coupling: registered, start: dark"},
                  1e-6);
  expect_as_alone({flicker, "  p#: {type: low_pass, tau: #e-4, period: 1.5 ms}\n", "light.out -> p#.in, ", "p#.out"},
                  1e-7);
}

TEST_P(LikeCellsInTime, AFailureNamesItsOwnCell) {
  const std::string only_135 = "own = (n > 134) * (n < 136)";
  const auto failure_of = [&](const std::string& equations, const std::string& rest) {
    const ManyCells cells{"", numbered_cell(only_135 + ", " + equations, rest), "", "c#.x"};
    EXPECT_THAT(cells.batch_sizes(), ElementsAre(many_cells));
    return error_of<Error>([&] { run(cells.yaml()); });
  };
  EXPECT_THAT(failure_of("dx/dt = own * x * x * (20 Hz)", ", states: {x: 1}, initial: {x: 1}"),
              testing::ContainsRegex("^c135 failed at t = 0.0(5|4999).* s.*'x'"));
  EXPECT_THAT(failure_of("x = sqrt(1 - own * t / (50.2 ms))", ""),
              HasSubstr("c135 failed at t = 0.0505 s: 'x' is not finite"));
  EXPECT_THAT(failure_of("dx/dt = (1 - (1 - own) * x) * (1 Hz)", ", states: {x: 1}"),
              AllOf(HasSubstr("test.yaml:38:"), HasSubstr("c135 has no steady state")));
}

TEST_P(LikeCellsInTime, AreDrivenByAUsersOwnSignals) {
  const FreshKernel kernel;
  const Scheduler scheduler{"scheduler",
                            {.timing = std::string{GetParam()} == "event" ? Timing::event : Timing::clocked}};
  sc_core::sc_vector<Rod> rods{"rod", many_cells};
  sc_core::sc_vector<sc_core::sc_signal<double>> lights{"light", many_cells};
  for (int i = 0; i < many_cells; ++i) {
    rods[i].light(lights[i]);
    lights[i].write(12.0 * i);
  }
  // Each light goes out at a time of its own, between two edges.
  for (int i = 0; i < many_cells; ++i) {
    sc_core::sc_start(0.7, sc_core::SC_MS);
    lights[i].write(0);
  }
  run_until(0.1);
  for (int i = 0; i < many_cells; ++i) {
    const std::string name = std::string{rods[i].name()} + ".rhodopsin_active";
    const double active = dynamic_cast<sc_core::sc_signal<double>&>(*sc_core::sc_find_object(name.c_str())).read();
    EXPECT_NEAR(active, i * std::exp(-12 * (0.1 - 0.0007 * (i + 1))), 1e-8) << i;
  }
  lights[35].write(NAN);
  EXPECT_THAT(error_of<RunError>([] { run_until(0.2); }),
              HasSubstr("the signal into rod_35.rhodopsin.light is not finite"));
}

TEST(LikeCellsAreFound, OnlyWhereTheyAreManyAndCanShareTheirSteps) {
  const ManyCells filters{flicker, "  p#: low_pass\n", "light.out -> p#.in, ", "p#.out"};
  EXPECT_THAT(filters.batch_sizes(16), ElementsAre(16));
  EXPECT_THAT(filters.batch_sizes(15), ElementsAre());
  for (const char* type : {"integrate_and_fire", "{type: delay, time: 1 ms}"}) {
    const std::string port = type[0] == 'i' ? "drive" : "in";
    const ManyCells cells{flicker, fmt::format("  p#: {}\n", type), "light.out -> p#." + port + ", ",
                          type[0] == 'i' ? "p#.spikes" : "p#.out"};
    EXPECT_THAT(cells.batch_sizes(), ElementsAre()) << type;
  }
  const ManyCells own_times{"", "  f#: {type: flash, at: # ms}\n  r#: rod\n", "f#.out -> r#.light, ", "r#.ca"};
  EXPECT_THAT(own_times.batch_sizes(), ElementsAre());
}

TEST(LikeCellsAreFound, ByKindAndNeverByNameOrSizeAlone) {
  const ManyCells cells{flicker,
                        "  a#: rod\n  b#: cone\n" + numbered_cell("x = n * sin(t / (1 s))") +
                            "  d#: {type: equations, parameters: {n: #}, equations: [x = n * cos(t / (1 s))]}\n",
                        "light.out -> a#.light, light.out -> b#.light, ", "c#.x, d#.x"};
  EXPECT_THAT(cells.batch_sizes(17), ElementsAre(17, 17, 17, 17));
  const Recording recording = run_yaml(cells.yaml(0, 17));
  EXPECT_DOUBLE_EQ(recording["c116.x"].back(), 116 * std::sin(0.1));
  EXPECT_DOUBLE_EQ(recording["d103.x"].back(), 103 * std::cos(0.1));
}

}  // namespace retinasc

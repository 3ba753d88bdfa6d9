// One suite for the kernel and the interpreter, in both precisions.
#include <numeric>
#include <random>
#include <retinasc/retinasc.hpp>

#include "engine/model/frame_operations.hpp"
#include "modules/scheduler/systemc_kernel.hpp"
#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

constexpr Shape odd{5, 7};
constexpr double frame_time = 0.02;

/// Frames from memory.
struct Clip : FrameSource {
  struct Stream : FrameStream {
    explicit Stream(std::vector<Frame> all) : frames{std::move(all)} {}
    Piece from(Ticks time) override {
      const std::size_t index = time / to_ticks(frame_time);
      return index + 1 < frames.size() ? Piece{frames[index], next_multiple(time, to_ticks(frame_time))}
                                       : Piece{frames.back()};
    }
    std::vector<Frame> frames;
  };

  explicit Clip(std::vector<Frame> all) : frames{std::move(all)} {}
  Shape shape() const override { return frames[0].shape(); }
  std::unique_ptr<FrameStream> open(double /*key*/) const override { return std::make_unique<Stream>(frames); }
  std::vector<Frame> frames;
};

template <class Level>
std::vector<Frame> frames_of(int count, Level level, const Shape& shape = odd) {
  std::vector<Frame> frames;
  for (int n = 0; n < count; ++n) {
    std::vector<double> values(shape.cells());
    for (std::size_t cell = 0; cell < values.size(); ++cell) values[cell] = level(n, static_cast<double>(cell));
    frames.emplace_back(shape, values);
  }
  return frames;
}

/// Each cell has a level of its own, from 1 to 1e7 R*/s, and drops to darkness or flickers below it.
std::vector<Frame> seven_decades() {
  std::mt19937 random{1};
  return frames_of(50, [&](int n, double cell) {
    return n % 25 < 5 ? 0 : std::pow(1e7, cell / 34) * std::uniform_real_distribution<>{}(random);
  });
}

/// With the stage type `clip`, which shows the frames or, as a scalar, one cell of them.
Catalogue showing(const std::vector<Frame>& frames, std::optional<std::size_t> cell = {}) {
  Catalogue catalogue;
  catalogue.add([=] {
    Model m{"clip"};
    std::vector<double> times;
    std::vector<double> values;
    for (const Frame& frame : frames) {
      times.push_back(frame_time * static_cast<double>(times.size()));
      values.push_back(frame[cell.value_or(0)]);
    }
    if (cell)
      m.output("out", m.samples(times, values, "1/s", false));
    else
      m.output_frames("out", "1/s", std::make_shared<Clip>(frames));
    return m;
  });
  return catalogue;
}

std::vector<double> trace_of(const std::vector<Frame>& frames, std::size_t cell) {
  std::vector<double> trace;
  trace.reserve(frames.size());
  for (const Frame& frame : frames) trace.push_back(frame[cell]);
  return trace;
}

double range_of(const std::vector<double>& trace) {
  return *std::max_element(trace.begin(), trace.end()) - *std::min_element(trace.begin(), trace.end());
}

const std::string watching_rod = R"(
  simulation: {duration: 1 s, sample: 50 ms}
  modules: {light: clip, cell: rod}
  connections: [light.out -> cell.light]
  record: [cell.ca, cell.odds, cell.response]
)";

}  // namespace

class Mosaic : public testing::TestWithParam<std::tuple<const char*, const char*>> {
 protected:
  void SetUp() override {
    if (std::get<0>(GetParam()) == std::string{"interpreter"}) setenv("RETINASC_CXX", "none", 1);
  }
  void TearDown() override { unsetenv("RETINASC_CXX"); }

  static Recording run(const std::string& yaml, const std::vector<Frame>& frames, Parameters overrides = {}) {
    overrides.emplace_back("simulation.precision", std::get<1>(GetParam()));
    return run_yaml(yaml, overrides, showing(frames));
  }

  /// To 1e-4 of each cell's own range. In single precision, a float's rounding of the value comes on top.
  static void expect_single_cells(const std::string& yaml, const std::vector<Frame>& frames,
                                  const Parameters& overrides = {}) {
    const Recording mosaic = run(yaml, frames, overrides);
    const double rounding = std::get<1>(GetParam()) == std::string{"single"} ? 2e-6 : 0;
    for (std::size_t cell = 0; cell < frames[0].values().size(); ++cell) {
      const Recording single = run_yaml(yaml, overrides, showing(frames, cell));
      for (const Channel& channel : single.channels) {
        const std::vector<double>& expected = single[channel.name];
        EXPECT_LE(worst_difference(trace_of(mosaic.frames(channel.name), cell), expected),
                  1e-4 * range_of(expected) + rounding * std::abs(expected[0]))
            << channel.name << " of cell " << cell;
      }
    }
  }
};

INSTANTIATE_TEST_SUITE_P(
    , Mosaic, testing::Combine(testing::Values("kernel", "interpreter"), testing::Values("double", "single")),
    [](const auto& how) { return std::get<0>(how.param) + std::string{"_"} + std::get<1>(how.param); });

TEST_P(Mosaic, EachRodIsTheSingleCellOverSevenDecades) {
  expect_single_cells(watching_rod, seven_decades(), {{"record", "cell.ca, cell.odds, cell.current"}});
}

TEST_P(Mosaic, EachConeIsTheSingleCell) {
  expect_single_cells(
      watching_rod, seven_decades(),
      {{"cell.type", "cone"}, {"record", "cell.current, cell.activity"}, {"simulation.timing", "event"}});
}

TEST_P(Mosaic, RegisteredCouplingIsThatOfSingleCells) {
  expect_single_cells(
      watching_rod, frames_of(10, [](int n, double cell) { return 500 * (n % 3) * (1 + cell); }, {1, 3}),
      {{"simulation.coupling", "registered"}, {"simulation.start", "dark"}, {"record", "cell.ca, cell.odds"}});
}

TEST_P(Mosaic, ScalarsBroadcastWithTheirEdgesAndStates) {
  expect_single_cells(R"(
    simulation: {duration: 1 s, sample: 50 ms}
    modules:
      light: clip
      flash: {type: flash, at: 100.2 ms, width: 300 us, photons: 50}
      hum: {type: sine, mean: 100, amplitude: 100, period: 130 ms}
      lag: {type: fractional_integral, loops: 1, fastest: 20}
      both: sum
      all: sum
      r: rhodopsin
    connections: [flash.out -> both.a, hum.out -> lag.in, lag.out -> both.b, both.out -> all.a, light.out -> all.b, all.out -> r.light]
    record: [r.active]
  )",
                      frames_of(3, [](int n, double cell) { return n * cell; }, {1, 3}));
}

TEST_P(Mosaic, AnyThreadCountGivesTheSameBits) {
  const auto frames = frames_of(3, [](int n, double cell) { return std::pow(1 + n, std::fmod(cell, 13)); }, {31, 37});
  const auto with = [&](double threads) {
    const Frame last = run(watching_rod, frames, {{"simulation.threads", threads}, {"simulation.duration", 0.1}})
                           .frames("cell.odds")
                           .back();
    return std::vector<double>{last.values().begin(), last.values().end()};
  };
  EXPECT_EQ(with(1), with(3));
}

TEST_P(Mosaic, NoiseIsIndependentInEachCell) {
  const std::vector<Frame> counts = run(R"(
    simulation: {duration: 2 ms}
    modules: {light: clip, photons: photon_noise}
    connections: [light.out -> photons.light]
  )",
                                        frames_of(1, [](int /*n*/, double /*cell*/) { return 4000; }, {100, 100}))
                                        .frames("photons.count");
  double variance = 0;
  double with_neighbour = 0;
  double with_next_tick = 0;
  for (std::size_t cell = 0; cell < 10000; ++cell) {
    const double own = counts[1][cell] - 4;
    variance += own * own / 10000;
    with_neighbour += own * (counts[1][(cell + 16) % 10000] - 4) / 10000;
    with_next_tick += own * (counts[2][cell] - 4) / 10000;
  }
  // Four standard errors.
  EXPECT_NEAR(counts[1].mean(), 4, 0.08);
  EXPECT_NEAR(variance, 4, 0.24);
  EXPECT_NEAR(with_neighbour, 0, 0.16);
  EXPECT_NEAR(with_next_tick, 0, 0.16);
}

TEST_P(Mosaic, ParametersVaryByAMapOrASpread) {
  const std::string yaml = R"(
    simulation: {duration: 1 ms}
    modules: {light: clip, r: rhodopsin}
    connections: [light.out -> r.light]
  )";
  const auto steady = frames_of(1, [](int /*n*/, double /*cell*/) { return 120; }, {100, 100});
  const Frame active = run(yaml, steady, {{"r.k_R", "12 /s +- 25 %"}}).frames("r.active").back();
  double mean = 0;
  double variance = 0;
  for (const double value : active.values()) {
    mean += 120 / value / 10000;
    variance += std::pow(120 / value - 12, 2) / 10000;
  }
  EXPECT_NEAR(mean, 12, 4 * 3 / 100.0);
  EXPECT_NEAR(std::sqrt(variance), 3, 0.11);

  // One spread reaches both the cascade and the likelihood of a cell, so its odds still mirror its calcium.
  const Recording rods =
      run(watching_rod, frames_of(1, [](int /*n*/, double /*cell*/) { return 120; }), {{"cell.kappa", "40 +- 10"}});
  EXPECT_NE(rods.frames("cell.ca").back()[0], rods.frames("cell.ca").back()[1]);
  for (std::size_t cell = 0; cell < odd.cells(); ++cell)
    EXPECT_NEAR(rods.frames("cell.odds").back()[cell], rods.frames("cell.ca").back()[cell], 1e-5);
}

TEST_P(Mosaic, AStageAfterASpatialOneMeetsTheTolerance) {
  const auto frames = frames_of(20, [](int n, double /*cell*/) { return n < 2 ? 0 : 3000; }, {2, 2});
  const std::string yaml = R"(
    simulation: {duration: 1 s, sample: 50 ms}
    modules: {light: clip, cell: rod, across: {type: pool, size: 2}, bipolar: bipolar_filter, one: pick}
    connections: [light.out -> cell.light, cell.response -> across.in, across.out -> bipolar.current, bipolar.voltage -> one.in]
    record: [one.out]
  )";
  const std::vector<double> expected = run_yaml(R"(
    simulation: {duration: 1 s, sample: 50 ms}
    modules: {light: clip, cell: rod, bipolar: bipolar_filter}
    connections: [light.out -> cell.light, cell.response -> bipolar.current]
  )",
                                                {}, showing(frames, 0))["bipolar.voltage"];
  EXPECT_LT(worst_difference(run(yaml, frames)["one.out"], expected), 1e-4 * range_of(expected));
}

TEST_P(Mosaic, ALoopThroughASpatialStageStartsAtRest) {
  // Each cell's R* is (light - 6 x the mean of R*) / 12, so the mean is the mean light over 18.
  const Recording recording = run(R"(
    simulation: {duration: 100 ms, sample: 50 ms}
    modules: {light: clip, total: sum, r: rhodopsin, mean: region_mean, inhibition: {type: gain, factor: -6 /s}}
    connections: [light.out -> total.a, total.out -> r.light, r.active -> mean.in, mean.out -> inhibition.in, inhibition.out -> total.b]
  )",
                                  frames_of(1, [](int /*n*/, double cell) { return 163 + cell; }));
  for (const Frame& active : recording.frames("r.active")) EXPECT_NEAR(active[0], (163 - 6 * 10) / 12.0, 1e-5);
}

// beta turns negative at about 65 ms, and the sample at 100 ms is the first to show what follows.
TEST_P(Mosaic, AFailureNamesTheModuleAndTheCell) {
  const auto frames = frames_of(3, [](int n, double cell) { return n == 2 && cell == 9 ? -1e5 : 0; });
  EXPECT_THAT(error_of<RunError>([&] { run(watching_rod, frames); }),
              AllOf(HasSubstr("cell."), HasSubstr("failed at t = 0.1 s"), HasSubstr("x = 2, y = 1")));
}

TEST(Mosaics, RefuseShapesThatDoNotFit) {
  const auto refusal = [](const std::string& modules) {
    return error_of([&] { run_yaml("simulation: {duration: 1 s}\n" + modules); });
  };
  EXPECT_THAT(refusal("modules: {a: {type: grating, size: [8, 6]}, b: {type: grating, size: 6x8}, c: "
                      "sum}\nconnections: [a.out -> c.a, b.out -> c.b]"),
              HasSubstr("c gets a mosaic of 8 x 6 from a.out, but one of 6 x 8 from b.out"));
  EXPECT_THAT(refusal("modules: {a: {type: flash, at: 1 s +- 10 %}}"), HasSubstr("at cannot vary by cell"));
}

TEST(Mosaics, AreWiredByHandWithFramesOnTheirSignals) {
  const FreshKernel kernel;
  sc_core::sc_signal<Frame> light{"light", Frame{{1, 2}, {12, 24}}};
  sc_core::sc_signal<Frame> active{"active"};
  Stage rhodopsin{"rhodopsin", models::rhodopsin(), {}, {.inputs = {"light"}}};
  rhodopsin.frame_input("light")(light);
  rhodopsin.frame_output("active")(active);
  sc_core::sc_start(100, sc_core::SC_MS);
  light.write(Frame{{1, 2}, {0, 24}});
  run_until(0.2);
  EXPECT_NEAR(active.read().at(0, 0), std::exp(-1.2), 1e-6);
  EXPECT_NEAR(active.read().at(0, 1), 2, 1e-6);
}

}  // namespace retinasc

// What must hold for any pipeline. See property_seeds for how to run more cases, or one alone.
#include "tests/pipelines.hpp"

#include "tests/pipeline/sources/frame_files.hpp"
#include "tests/properties/random_pipeline.hpp"

namespace retinasc {
namespace {

/// That of mosaics, which docs/mosaics.md states. Single cells have a thousandth of it, so they can be the reference.
constexpr double stated_tolerance = 1e-6;
constexpr double stated_in_single = 5e-5;
/// The tolerance bounds the error of one step. A state gathers those of the steps that it remembers.
constexpr double steps_remembered = 100;

/// A case that is refused, or whose run fails, fails the test. Only one in a thousand is excused, if it may overflow.
template <class Property>
void for_random_pipelines(int usual_cases, Property property) {
  const std::vector<int> seeds = property_seeds(usual_cases);
  std::size_t excused = 0;
  std::size_t past_floats = 0;
  for (const int seed : seeds) {
    RandomPipeline pipeline{seed};
    SCOPED_TRACE(fmt::format("RETINASC_CASE={}\n{}", seed, pipeline.yaml()));
    try {
      property(pipeline, seed);
    } catch (const Error& error) {
      // A steep Hill term can be past the range of a float, and then the message must say what to do.
      if (std::string_view{error.what()}.find("precision: double") != std::string_view::npos &&
          ++past_floats <= 1 + seeds.size() / 10)
        continue;
      if (!pipeline.may_overflow || ++excused > seeds.size() / 1000) ADD_FAILURE() << error.what();
      fmt::print("case {} did not run: {}\n", seed, error.what());
    }
  }
}

Parameters either_coupling(int seed) { return {{"simulation.coupling", seed % 4 == 0 ? "registered" : "joint"}}; }

/// Compares the first `samples` of a single cell with others, to the error that the solver's tolerance allows.
///
/// How far a pipeline magnifies an error depends on its parameters. So that is measured, by wobbling its wires.
class Agreement {
 public:
  Agreement(const RandomPipeline& pipeline, double dimming, double tolerance = stated_tolerance)
      : expected{run_yaml(pipeline.yaml(), {{"dimmer.factor", dimming}})} {
    // In single precision the steps are longer, so a state remembers fewer.
    const double steps = tolerance == stated_tolerance ? steps_remembered : steps_remembered / 10;
    const Recording wobbled = run_yaml(pipeline.yaml(tolerance), {{"dimmer.factor", dimming}});
    for (std::size_t i = 0; i < expected.values.size(); ++i) {
      const std::vector<double>& trace = expected.values[i];
      const double size = worst_difference(trace, std::vector<double>(trace.size())) + 1e-3;
      allowed_.push_back(steps * (tolerance * size + worst_difference(trace, wobbled.values[i])));
      loose += allowed_.back() > 0.01 * size ? 1 : 0;
    }
  }

  /// `value(channel, sample)` is what to compare.
  template <class Value>
  void expect(std::size_t samples, Value value) const {
    for (std::size_t i = 0; i < allowed_.size(); ++i) {
      double worst = 0;
      for (std::size_t n = 0; n < samples; ++n) worst = std::max(worst, std::abs(value(i, n) - expected.values[i][n]));
      EXPECT_LE(worst, allowed_[i]) << expected.channels[i].name;
    }
  }

  Recording expected;
  std::size_t loose = 0;  ///< how many traces are so sensitive that an error of 1 % would pass

 private:
  std::vector<double> allowed_;
};

/// Cells in the full light, in less, and in none.
struct ThreeCells {
  ThreeCells(const RandomPipeline& pipeline, int seed, const char* precision)
      : dimming{1, Dice{-seed}.log_uniform(1e-6, 1), 0} {
    const ScratchFolder folder;
    const std::string map = folder.write("dimming.npy", npy_file("'<f8'", "1, 3", bytes_of(dimming)));
    recording = run_yaml(pipeline.yaml(), {{"dimmer.factor", map},
                                           {"simulation.precision", precision},
                                           {"simulation.timing", seed % 2 == 0 ? "event" : "clocked"}});
  }

  std::vector<double> dimming;
  Recording recording;
};

void expect_no_negative_amounts(const RandomPipeline& pipeline, const Recording& recording) {
  for (std::size_t i = 0; i < recording.channels.size(); ++i) {
    const std::string& name = recording.channels[i].name;
    if (std::count(pipeline.amounts.begin(), pipeline.amounts.end(), name) == 0) continue;
    double least = std::ranges::min(recording.values[i]);
    for (const Frame& frame : recording.frames(name)) least = std::min(least, std::ranges::min(frame.values()));
    EXPECT_GE(least, 0) << name;
  }
}

void expect_mosaics_to_be_single_cells(int usual_cases, const char* precision) {
  const double tolerance = precision == std::string{"single"} ? stated_in_single : stated_tolerance;
  std::size_t traces = 0;
  std::size_t loose = 0;
  for_random_pipelines(usual_cases, [&](const RandomPipeline& pipeline, int seed) {
    const ThreeCells mosaic{pipeline, seed, precision};
    expect_no_negative_amounts(pipeline, mosaic.recording);
    // Only the first cell has the draws of a single one.
    for (std::size_t cell = 0; cell < (pipeline.noisy ? 1 : mosaic.dimming.size()); ++cell) {
      SCOPED_TRACE(fmt::format("dimmer.factor={}", mosaic.dimming[cell]));
      const Agreement single{pipeline, mosaic.dimming[cell], tolerance};
      single.expect(single.expected.time.size(),
                    [&](std::size_t i, std::size_t n) { return mosaic.recording.movies[i].at(n)[cell]; });
      traces += single.expected.values.size();
      loose += single.loose;
    }
  });
  EXPECT_LE(loose, 10 + traces / 10) << "too many of " << traces << " traces are hardly checked";
}

}  // namespace

TEST(RandomPipelines, KeepTheirAmountsNonNegative) {
  // Some runs are long enough for amounts to decay to nothing.
  const Parameters long_run{{"simulation.duration", 8}, {"simulation.sample", 0.1}, {"simulation.timing", "event"}};
  for_random_pipelines(100, [&](const RandomPipeline& pipeline, int seed) {
    const bool is_long = seed % 4 != 0 && pipeline.rests_before_onset;
    expect_no_negative_amounts(pipeline, run_yaml(pipeline.yaml(), is_long ? long_run : either_coupling(seed)));
  });
}

// Calcium is vast in these two, so no explicit step of the cyclase is long enough to move time on.
TEST(RandomPipelines, RunHoweverStiffTheyStart) {
  for (const int seed : {3107, 3450})
    expect_no_negative_amounts(RandomPipeline{seed}, run_yaml(RandomPipeline{seed}.yaml()));
}

TEST(RandomPipelines, GiveTheSameBitsInAnyOrder) {
  for_random_pipelines(25, [](RandomPipeline& pipeline, int seed) {
    const Recording first = run_yaml(pipeline.yaml(), either_coupling(seed));
    pipeline.shuffle();
    EXPECT_TRUE(run_yaml(pipeline.yaml(), either_coupling(seed)).values == first.values) << pipeline.yaml();
  });
}

TEST(RandomPipelines, GiveTheSameBitsInBothTimings) {
  for_random_pipelines(50, [](const RandomPipeline& pipeline, int /*seed*/) {
    EXPECT_TRUE(run_yaml(pipeline.yaml(), {{"simulation.timing", "event"}}).values == run_yaml(pipeline.yaml()).values);
  });
}

TEST(RandomPipelines, StartAtRest) {
  for_random_pipelines(50, [](const RandomPipeline& pipeline, int /*seed*/) {
    if (!pipeline.rests_before_onset) return;
    const Agreement single{pipeline, 1};
    const auto before_onset =
        std::ranges::count_if(single.expected.time, [](double t) { return t < RandomPipeline::onset; });
    single.expect(before_onset, [&](std::size_t i, std::size_t /*n*/) { return single.expected.values[i][0]; });
  });
}

class RandomMosaics : public testing::TestWithParam<const char*> {};

INSTANTIATE_TEST_SUITE_P(, RandomMosaics, testing::Values("double", "single"),
                         [](const auto& how) { return std::string{how.param}; });

TEST_P(RandomMosaics, AreTheirSingleCellsInTheInterpreter) {
  const ScopedVariable compiler{"RETINASC_CXX", "none"};
  expect_mosaics_to_be_single_cells(22, GetParam());
}

TEST_P(RandomMosaics, AreTheirSingleCellsInTheKernel) {
  testing::internal::CaptureStderr();
  expect_mosaics_to_be_single_cells(6, GetParam());  // Each takes a few seconds to compile.
  EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::Not(HasSubstr("runs in the interpreter")));
}

}  // namespace retinasc

#include <array>

#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

constexpr const char* open_gain = R"(
parameters: {interval: 5 ms}
simulation: {sample: 2 * $interval}
inputs: {twice: twice.in}
modules: {twice: {type: gain, factor: 2}}
)";

Pipeline driven_by(const GivenSources& sources, const Parameters& overrides = {}) {
  return Pipeline::parse(open_gain, overrides, {}, "test.yaml", sources);
}

TEST(GivenSources, FollowTheSampleWithWhichTheyWereLoaded) {
  std::vector<double> values{1, 2, 3};
  const Pipeline pipeline = driven_by({{"twice", values}}, {{"parameters.interval", "10 ms"}});
  values.assign(3, 0);
  EXPECT_DOUBLE_EQ(pipeline.duration(), 0.04);
  EXPECT_THAT(pipeline.run()["twice_input.out"], ElementsAre(1, 2, 3));
  EXPECT_THAT(pipeline.with({{"simulation.sample", 0.01}}).run()["twice.out"], ElementsAre(2, 2, 4, 4, 6));
}

TEST(GivenSources, PlayAMovieToTheEndOfItsLastFrame) {
  const std::array<double, 4> values{1, 2, 3, 4};
  const Recording recording =
      driven_by({{.name = "twice", .values = values, .dimensions = {2, 1, 2}, .rate = 50}}).run();
  EXPECT_THAT(recording["twice.out"], ElementsAre(3, 3, 7, 7, 7));
  EXPECT_EQ(recording.frames("twice.out")[2].at(0, 1), 8);
}

TEST(GivenSources, AreRefusedIfMalformed) {
  const std::array<double, 4> values{};
  const auto refusal = [](const GivenSources& sources) { return error_of([&] { driven_by(sources); }); };
  EXPECT_THAT(refusal({{"twice"}}), HasSubstr("is empty"));
  EXPECT_THAT(refusal({{"twice", values}, {"twice", values}}), HasSubstr("given twice"));
  EXPECT_THAT(refusal({{"twice", values, {3, 1, 2}}}), HasSubstr("4 values do not make the shape (3, 1, 2)"));
  EXPECT_THAT(refusal({{.name = "twice", .values = values, .rate = -1}}), HasSubstr("rate must be above 0"));
}

}  // namespace
}  // namespace retinasc

#include "studies/fit/exact_derivatives.hpp"

#include "tests/pipelines.hpp"

namespace retinasc::fitting {
namespace {

/// The derivative of the first recorded port by the value at each path, at each sample; or nothing, if it is not exact.
Columns exact_by(const Pipeline& pipeline, const std::vector<std::string>& paths) {
  std::vector<Unknown> unknowns;
  unknowns.reserve(paths.size());
  for (const std::string& path : paths) unknowns.emplace_back(pipeline, FitRequest::Free{path});
  const double sample = pipeline.options().sample;
  const auto count = static_cast<std::size_t>(std::lround(pipeline.duration() / sample) + 1);
  const std::vector<Columns> found =
      ExactDerivatives{pipeline, unknowns, {pipeline.channels()[0].name}}.at(Vector(paths.size()), sample, count, {});
  Columns columns(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i)
    for (const double value : found[i].empty() ? Vector{} : found[i][0])
      columns[i].push_back(value / unknowns[i].slope(0));
  return columns;
}

void expect_as_central_differences(const std::string& yaml, const std::vector<std::string>& paths) {
  const Pipeline pipeline = Pipeline::parse(yaml);
  const Columns exact = exact_by(pipeline, paths);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const double value = pipeline.value(paths[i]);
    const auto trace = [&](double factor) {
      return pipeline.with({{paths[i], factor * value}, {"simulation.tolerance", 1e-12}}).run().values[0];
    };
    Vector difference = trace(1 + 1e-4);
    std::ranges::transform(difference, trace(1 - 1e-4), difference.begin(),
                           [&](double a, double b) { return (a - b) / (2e-4 * value); });
    EXPECT_LT(worst_difference(exact[i], difference), 1e-6 * worst_difference(difference, Vector(difference.size())))
        << paths[i];
  }
}

std::string own_equations(const std::string& equations, const std::string& more = "states: {x: 1}") {
  return "simulation: {duration: 1 s, sample: 10 ms}\nrecord: [own.x]\nmodules:\n  own: {type: equations, "
         "parameters: {k: 3 /s, a: 2, b: 0.3 s}, " +
         more + ", equations: [" + equations + "]}";
}

TEST(ExactDerivatives, OfALowPassAreItsClosedForms) {
  const Pipeline pipeline = Pipeline::parse(R"(
simulation: {duration: 1 s, sample: 10 ms}
parameters: {root: 0.5}
modules:
  light: {type: step, background: 3, amplitude: 2}
  filter: {type: low_pass, tau: 800 ms * $root^2}
connections: [light.out -> filter.in]
record: [filter.out])");
  // The output is 3 + 2 (1 - exp(-t / tau)), where tau is 0.2 s, and rises by 0.8 s for each unit of the root.
  const Columns found = exact_by(pipeline, {"light.background", "light.amplitude", "root"});
  for (std::size_t i = 0; i <= 100; ++i) {
    const double t = 0.01 * static_cast<double>(i);
    EXPECT_NEAR(found[0].at(i), 1, 1e-9);
    EXPECT_NEAR(found[1].at(i), -std::expm1(-t / 0.2), 1e-8);
    EXPECT_NEAR(found[2].at(i), -2 * t / 0.04 * std::exp(-t / 0.2) * 0.8, 1e-8);
  }
}

TEST(ExactDerivatives, SeeThroughTheSteadyStartDarknessAndTicks) {
  const std::string rod = R"(
simulation: {duration: 1 s, sample: 20 ms}
modules:
  light: {type: flash, at: 0.1 s, photons: 300, background: 20}
  cell: {type: rod, n_cyc: 1.5}
connections: [light.out -> cell.light]
)";
  expect_as_central_differences(rod + "record: [cell.response]",
                                {"cell.kappa", "cell.beta_dark", "cell.n_cyc", "light.background", "light.photons"});
  expect_as_central_differences(rod + "record: [cell.odds]", {"cell.kappa", "cell.T01", "cell.k_R"});
}

TEST(ExactDerivatives, SeeThroughDelaysPoolsAndInitialValues) {
  expect_as_central_differences(own_equations("'dx/dt = k * (a + (t > 0.1 s) - delayed(x, 0.2 s))'"),
                                {"own.k", "own.a"});
  expect_as_central_differences(
      own_equations("dx/dt = k * (y - a * x), dy/dt = k * (a * x - y)", "states: {x: 1, y: 1}, initial: {x: 5}"),
      {"own.k", "own.a", "own.initial.x"});
  expect_as_central_differences(own_equations("dx/dt = k * a", "states: {x: 1}, initial: {x: 5}"),
                                {"own.k", "own.initial.x"});
}

TEST(ExactDerivatives, AreNotClaimedWhereAJumpMovesOrThereIsNoise) {
  const auto exact = [](const std::string& yaml) {
    std::vector<bool> found;
    for (const Vector& column : exact_by(Pipeline::parse(yaml), {"own.k", "own.a", "own.b"}))
      found.push_back(!column.empty());
    return found;
  };
  EXPECT_THAT(exact(own_equations("dx/dt = k * (a * (t > b) - x)")), ElementsAre(true, true, false));
  EXPECT_THAT(exact(own_equations("'dx/dt = k * (a - delayed(x, b))'")), ElementsAre(true, true, false));
  EXPECT_THAT(exact(own_equations("dx/dt = k * ((sin(a * t / 1 s) > 0.5) - x)")), ElementsAre(true, false, true));
  EXPECT_THAT(exact(own_equations("dx/dt = k * (a - x) + (x > 1) / b")), ElementsAre(false, false, false));
  EXPECT_THAT(exact(own_equations("x <- a * normal() * k * b")), ElementsAre(false, false, false));
  EXPECT_THAT(exact(own_equations("dx/dt = -k * x, when x < 1 then x <- a")), ElementsAre(false, false, false));
}

}  // namespace
}  // namespace retinasc::fitting

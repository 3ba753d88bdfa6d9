#include <random>

#include "engine/cell/solver.hpp"
#include "engine/numerics/rosenbrock.hpp"
#include "engine/steady/starting_point.hpp"
#include "support/components.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

/// A network of one stage with one state, x.
template <class Rate>
Network one_state(Rate rate, const Parameters& parameters = {}) {
  Model m{"stage"};
  const Expr x = m.state("x", "1");
  m.rate(x, rate(x, m.time() / Expr{1, "s"}) * Expr{1, "1/s"});
  m.output("x", x);
  m.set(parameters);
  return {{{"stage", m}}};
}

struct Solution {
  explicit Solution(Network stages) : network{std::move(stages)}, solver{network, {}} {
    StartingPoint start{network, {}};
    EXPECT_FALSE(start.find({}));
    solver.start(start, {});
  }

  double at(double seconds) {
    const Solver::Reading reading = solver.reading({{0, 0}});
    solver.advance(to_ticks(seconds));
    solver.read(reading);
    return solver.value(reading.nodes[0]);
  }

  Network network;
  Solver solver;
};

}  // namespace

TEST(SparseLu, SolvesRandomSystems) {
  std::mt19937 random{1};
  constexpr std::size_t size = 30;
  std::vector<Partial> pattern;
  Vector entries;
  Vector x(size);
  Vector b(size);
  for (std::size_t i = 0; i < size; ++i) b[i] = 5 * (x[i] = static_cast<double>(i) - 7);
  for (std::size_t k = 0; k < size * size; ++k) {
    if (random() % 10 != 0) continue;
    pattern.push_back({k / size, k % size});
    b[k / size] -= entries.emplace_back(std::uniform_real_distribution<>{-1, 1}(random)) * x[k % size];
  }
  const SparseLu lu{size, pattern};
  Vector factors;
  lu.factor(
      5.0, [&](std::size_t k) { return entries[k]; }, factors);
  lu.solve(factors, b);
  EXPECT_THAT(b, testing::Pointwise(testing::DoubleNear(1e-12), x));
}

TEST(SparseLu, AHubCausesNoFill) {
  std::vector<Partial> pattern;
  for (std::size_t i = 1; i < 1000; ++i) pattern.insert(pattern.end(), {{0, i}, {i, 0}});
  EXPECT_EQ((SparseLu{1000, pattern}.stored()), 1000 + pattern.size());
}

TEST(Components, ComeAfterWhatTheyDependOn) {
  EXPECT_THAT(strong_components({{1}, {2}, {1, 3}, {}}),
              ElementsAre(ElementsAre(3), ElementsAre(1, 2), ElementsAre(0)));
  EXPECT_THAT(linked_components({{2}, {}, {}}), ElementsAre(ElementsAre(0, 2), ElementsAre(1)));
}

TEST(Rosenbrock, IsFifthOrderWhenTheRatesDependOnTime) {
  // x = sin t solves it.
  const Network network = one_state([](const Expr& x, const Expr& t) { return cos(t) + pow(sin(t), 2) - x * x; });
  System system = build_system(network, {}, Regime::running);
  OdeSystem equations{system, {0}};
  Vector values = system.graph.blank_values();
  const OdeCallback ode{&equations, values.data(), system.time, 0};
  const auto error_with = [&](int steps) {
    Vector x{0};
    Vector f{1};
    Vector error{0};
    for (int i = 0; i < steps; ++i)
      Rosenbrock{}.do_step(ode, Vector{x}, Vector{f}, 1.0 * i / steps, x, f, 1.0 / steps, error);
    return std::abs(x[0] - std::sin(1));
  };
  EXPECT_NEAR(std::log2(error_with(20) / error_with(40)), 5, 0.2);
}

TEST(Solver, TakesLongStepsOnAStiffProblemAndIsRightInsideThem) {
  // Prothero and Robinson's problem, with the solution sin t. An explicit method would need 3e8 steps.
  Solution solution{one_state([](const Expr& x, const Expr& t) { return cos(t) - 1e8 * (x - sin(t)); })};
  for (int i = 1; i <= 1000; ++i) ASSERT_NEAR(solution.at(0.01 * i), std::sin(0.01 * i), 1e-8) << i;
  EXPECT_LT(solution.solver.steps(), 5000);
}

TEST(Solver, NamesTheStageAndTheTimeOfABlowUp) {
  // x = 1 / (1 - t)
  Solution solution{one_state([](const Expr& x, const Expr& /*t*/) { return x * x; }, {{"initial.x", 1}})};
  EXPECT_NEAR(solution.at(0.9), 10, 1e-6);
  EXPECT_THAT(error_of<RunError>([&] { solution.at(2); }),
              testing::ContainsRegex("stage failed at t = (1|0.99999).* s.*'x'"));
}

TEST(Solver, StopsWhereARateIsUndefined) {
  Solution solution{one_state([](const Expr& x, const Expr& t) { return sqrt(1 - t) - x; })};
  EXPECT_THAT(error_of<RunError>([&] { solution.at(2); }), HasSubstr("stage failed at t = 1 s: 'x' is not finite"));
}

TEST(SteadyState, IsFoundFromFarAway) {
  EXPECT_NEAR(Solution{one_state([](const Expr& x, const Expr& /*t*/) { return 1e12 - pow(x, 3); })}.at(0), 1e4, 1e-10);
  EXPECT_NEAR(Solution{one_state([](const Expr& x, const Expr& /*t*/) { return tanh(50 - x); })}.at(0), 50, 1e-12);
}

TEST(SteadyState, SaysWhereThereIsNoneAndTakesAnInitialValue) {
  const auto ramp = [](const Expr& /*x*/, const Expr& /*t*/) { return Expr{2}; };
  const Network network = one_state(ramp);
  EXPECT_THAT(error_of([&] { std::rethrow_exception(StartingPoint(network, {}).find({})); }),
              AllOf(HasSubstr("no steady state"), HasSubstr("initial: {x: VALUE}")));
  EXPECT_NEAR(Solution{one_state(ramp, {{"initial.x", 1}})}.at(3), 7, 1e-12);
}

}  // namespace retinasc

#include "engine/symbolic/tape.hpp"

#include <bit>
#include <random>

#include "tests/support.hpp"

namespace retinasc {
namespace {

/// Formulas that use every operation, and keep more values alive than there are registers.
struct RandomFormulas {
  explicit RandomFormulas(unsigned seed) : random{seed} {
    while (variables.size() < 24) variables.push_back(graph.variable());
    std::vector<Node> nodes = variables;
    const auto any = [&] { return nodes[random() % nodes.size()]; };
    constexpr std::array arithmetic{Op::add,    Op::subtract, Op::multiply, Op::divide,
                                    Op::negate, Op::min,      Op::max,      Op::sqrt};
    for (int i = 0; i < 300; ++i) {
      const bool is_any = seed % 2 == 0 && random() % 5 == 0;
      const Op op = is_any ? static_cast<Op>(random() % op_count) : arithmetic[random() % arithmetic.size()];
      const int arity = entry_of(op).arity;
      if (arity == 0) continue;
      const Node a =
          op == Op::sqrt && i % 4 != 0 ? graph.apply(Op::multiply, variables[i % 24], variables[i % 24]) : any();
      const Node node = graph.apply(op, a, arity > 1 ? any() : Graph::zero, arity > 2 ? any() : Graph::zero);
      nodes.push_back(node);
      if (random() % 3 == 0) roots.push_back(node);
    }
  }

  /// A value for each node, by the table of operations alone.
  std::vector<double> draw_values() {
    std::vector<double> values = graph.blank_values();
    for (const Node variable : variables)
      values[variable] = random() % 20 == 0 ? 0 : std::uniform_real_distribution<>{-2, 2}(random);
    for (Node node = 0; node < graph.size(); ++node)
      if (const auto& [op, x, number] = graph[node]; entry_of(op).arity > 0)
        values[node] = compute(op, values[x[0]], values[x[1]], values[x[2]]);
    return values;
  }

  std::vector<double> without_results(const std::vector<double>& values) const {
    std::vector<double> given = graph.blank_values();
    for (const Node variable : variables) given[variable] = values[variable];
    return given;
  }

  std::mt19937 random;
  Graph graph;
  std::vector<Node> variables;
  std::vector<Node> roots;
};

/// All NaNs count as one.
std::uint64_t bits_of(double value) { return std::isnan(value) ? ~0ULL : std::bit_cast<std::uint64_t>(value); }

bool processor_takes_machine_code() {
#if defined(__x86_64__)
  return __builtin_cpu_supports("avx");
#else
  return false;
#endif
}

}  // namespace

TEST(Tape, GivesTheSameBitsBeforeAndAfterItIsCompiled) {
  const ScopedVariable compiler{"RETINASC_CXX", ""};
  for (unsigned seed = 0; seed < 20; ++seed) {
    RandomFormulas formulas{seed};
    Tape tape{formulas.graph, formulas.roots};
    for (int run = 0; run < 400; ++run) {
      const std::vector<double> expected = formulas.draw_values();
      std::vector<double> values = formulas.without_results(expected);
      tape.run_often(values.data());
      ASSERT_FALSE(run < 100 && tape.is_compiled());
      for (const Node root : formulas.roots)
        ASSERT_EQ(bits_of(values[root]), bits_of(expected[root])) << "seed " << seed << ", run " << run;
    }
    EXPECT_EQ(tape.is_compiled(), processor_takes_machine_code());
  }
}

TEST(Tape, IsNotCompiledIfTheInterpreterIsAskedFor) {
  const ScopedVariable compiler{"RETINASC_CXX", "none"};
  RandomFormulas formulas{1};
  Tape tape{formulas.graph, formulas.roots};
  std::vector<double> values = formulas.draw_values();
  for (int run = 0; run < 1000; ++run) tape.run_often(values.data());
  EXPECT_FALSE(tape.is_compiled());
}

TEST(Tape, GivesEachLaneItsOwnResults) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    RandomFormulas formulas{seed};
    // With the later seeds, all lanes or all but the last are alike.
    const std::size_t alike = seed < 10 ? 1 : tape_lanes - seed / 15;
    std::vector<std::vector<double>> expected(alike, formulas.draw_values());
    while (expected.size() < tape_lanes) expected.push_back(formulas.draw_values());
    std::vector<double> values = copied_to_lanes(formulas.graph.blank_values(), tape_lanes);
    for (const Node place : places_in_lanes(formulas.variables, tape_lanes))
      values[place] = expected[place % tape_lanes][place / tape_lanes];
    Tape{formulas.graph, formulas.roots, tape_lanes}.run(values.data());
    for (const Node place : places_in_lanes(formulas.roots, tape_lanes))
      ASSERT_EQ(bits_of(values[place]), bits_of(expected[place % tape_lanes][place / tape_lanes])) << "seed " << seed;
  }
}

}  // namespace retinasc

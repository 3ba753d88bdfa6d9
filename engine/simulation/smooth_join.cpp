#include "engine/simulation/smooth_join.hpp"

#include <cmath>

#include "engine/symbolic/derivative.hpp"
#include "engine/symbolic/tape.hpp"

namespace retinasc {

bool joins_smoothly(Graph graph, Node formula, Node comparison) {
  const Graph::Term term = graph[comparison];
  if (term.op != Op::less) return false;
  const Node margin = graph.apply(Op::subtract, term.operands[0], term.operands[1]);
  const std::vector<Node> variables = graph.variables_of({&formula, 1});
  const std::vector<Partial> slopes = differentiate(graph, {&margin, 1}, variables);
  if (slopes.empty()) return false;
  const Node moved = variables[slopes[0].column];

  // The formula and its slope on one side, and then on the other.
  std::vector<Node> sides;
  for (const Node truth : {Graph::zero, Graph::one}) {
    const Node side = sides.emplace_back(graph.substitute({&formula, 1}, {{comparison, truth}})[0]);
    const std::vector<Partial> slope = differentiate(graph, {&side, 1}, {&moved, 1});
    sides.push_back(slope.empty() ? Graph::zero : slope[0].node);
  }
  const Tape newton{graph, std::array{margin, slopes[0].node}};
  const Tape both_sides{graph, sides};
  std::vector<double> values = graph.blank_values();
  const auto agree = [&](std::size_t i) {
    return std::abs(values[sides[i]] - values[sides[i + 2]]) <= 1e-9 * std::abs(values[sides[i]]);
  };
  for (const double point : {1, 2, 3}) {
    for (const Node variable : variables) values[variable] = 0.5 + random::uniform(point, variable, 0);
    for (int step = 0; step < 8; ++step) {
      newton.run(values.data());
      values[moved] -= values[margin] / values[slopes[0].node];
    }
    both_sides.run(values.data());
    if (!agree(0) || !agree(1)) return false;
  }
  return true;
}

}  // namespace retinasc

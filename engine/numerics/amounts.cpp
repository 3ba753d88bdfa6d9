#include "engine/numerics/amounts.hpp"

#include <algorithm>

#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

/// Replaces the amounts or, with `every_state`, all the states, delays and courses.
template <class Replace>
std::vector<Node> with_states_replaced(System& system, std::span<const Node> nodes, bool every_state, Replace replace) {
  std::unordered_map<Node, Node> replaced;
  const auto add = [&](Node variable) { replaced[variable] = replace(Formula{&system.graph, variable}).node; };
  for (const System::State& state : system.states)
    if (every_state || state.range.low == 0) add(state.variable);
  for (const System::Delay& delay : system.delays)
    if (every_state) add(delay.value);
  for (const System::Course& course : system.courses)
    if (every_state) add(course.value);
  return system.graph.substitute(nodes, std::move(replaced));
}

std::vector<Node> cleaned(System& system, std::span<const Node> nodes, bool every_state, double tolerance) {
  return with_states_replaced(system, nodes, every_state, [tolerance](Formula x) {
    return x.with(op_named("clear_noise"), x.number(noise_below_zero(tolerance)));
  });
}

/// The nodes in `formulas` that need an operand to be 0 or more, unless it is still above 0 when every state is 0.
std::vector<Node> nodes_at_risk(System& system, const std::vector<Node>& formulas) {
  const Graph& graph = system.graph;
  std::vector<Node> nodes;
  std::vector<Node> operands;
  for (const Node node : graph.needed_by(formulas)) {
    if (entry_of(graph[node].op).domain != OpEntry::Domain::from_zero) continue;
    nodes.push_back(node);
    operands.push_back(graph[node].operands[0]);
  }
  if (nodes.empty()) return {};
  operands = with_states_replaced(system, operands, true, [](Formula state) { return state.number(0); });
  std::vector<Node> at_risk;
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (graph[nodes[i]].op == Op::binomial || !graph.is_constant(operands[i]) || graph[operands[i]].number <= 0)
      at_risk.push_back(nodes[i]);
  return at_risk;
}

}  // namespace

std::vector<Node> with_clean_amounts(System& system, std::span<const Node> nodes, double tolerance) {
  return cleaned(system, nodes, false, tolerance);
}

// A declared amount is always cleaned. Any other state is cleaned only where the operand is negative without that, so
// that a small negative value keeps its meaning.
void guard_against_negative_operands(System& system, double tolerance) {
  system.replace_formulas([&](const std::vector<Node>& formulas) {
    Graph& graph = system.graph;
    const std::vector<Node> at_risk = nodes_at_risk(system, formulas);
    if (at_risk.empty()) return formulas;
    const std::vector<Node> usual = cleaned(system, at_risk, false, tolerance);
    const std::vector<Node> last_resort = cleaned(system, at_risk, true, tolerance);
    std::unordered_map<Node, Node> replaced;
    for (std::size_t i = 0; i < at_risk.size(); ++i) {
      Graph::Term term = graph[usual[i]];
      if (last_resort[i] != usual[i])
        term.operands[0] =
            graph.apply(op_named("unless_negative"), term.operands[0], graph[last_resort[i]].operands[0]);
      replaced[at_risk[i]] = graph.apply(term.op, term.operands[0], term.operands[1], term.operands[2]);
    }
    return graph.substitute(formulas, std::move(replaced));
  });
}

}  // namespace retinasc

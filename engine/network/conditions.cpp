#include "engine/network/conditions.hpp"

#include <algorithm>
#include <unordered_set>

namespace retinasc {
namespace {

bool jumps(Op op) { return op == Op::less || op == Op::floor; }

}  // namespace

bool is_condition(Op op) { return jumps(op) || op == Op::abs || op == Op::min || op == Op::max; }

Dependence::Dependence(const System& system) : graph_{system.graph} {
  if (!graph_.is_constant(system.time)) variables_[system.time] = {.time = true, .degree = 1};
  for (const System::Ticker& ticker : system.tickers)
    for (const System::State& update : ticker.updates) variables_[update.variable] = {.stored = true};
  for (const System::State& state : system.states)
    variables_[state.variable] = {.moving = state.formula != Graph::zero, .stored = state.formula == Graph::zero};
  for (const System::Delay& delay : system.delays) variables_[delay.value] = {.moving = true};
  for (const System::Course& course : system.courses) variables_[course.value] = {.moving = true};

  std::vector<Node> clocks;
  for (const System::State& state : system.states)
    if (const Traits rate = of(state.formula); state.formula != Graph::zero && !rate.moving)
      clocks.push_back(state.variable);
  for (const Node clock : clocks) variables_[clock] = {.clock = true, .moving = true, .degree = 1};
  if (!clocks.empty()) known_.clear();
}

Dependence::Traits Dependence::of(Node node) {
  while (known_.size() <= node) {
    const auto next = static_cast<Node>(known_.size());
    const auto variable = variables_.find(next);
    if (variable != variables_.end())
      known_.push_back(variable->second);
    else if (graph_[next].op == Op::variable || graph_[next].op == Op::uniform)
      known_.push_back({.other = true});
    else
      known_.push_back(of_operation(graph_[next]));
  }
  return known_[node];
}

Dependence::Traits Dependence::of_operation(const Graph::Term& term) const {
  Traits own;
  for (const Node operand : term.used()) {
    const Traits& read = known_[operand];
    own = {own.time || read.time,     own.clock || read.clock, own.moving || read.moving,
           own.stored || read.stored, own.other || read.other, std::max(own.degree, read.degree)};
  }
  const auto degree = [&](int operand) { return known_[term.operands[operand]].degree; };
  const bool keeps_lines = is_condition(term.op) || term.op == Op::add || term.op == Op::subtract ||
                           term.op == Op::negate || term.op == Op::whole_time ||
                           (term.op == Op::multiply && std::min(degree(0), degree(1)) == 0) ||
                           (term.op == Op::divide && degree(1) == 0) || (term.op == Op::select && degree(0) == 0);
  if (jumps(term.op))
    own.degree = 0;
  else if (!keeps_lines && own.degree > 0)
    own.degree = 2;
  return own;
}

std::vector<Node> nodes_outside_draws(const Graph& graph, std::span<const Node> roots) {
  std::unordered_set<Node> seen{roots.begin(), roots.end()};
  std::vector<Node> nodes{seen.begin(), seen.end()};
  for (std::size_t next = 0; next < nodes.size(); ++next)
    if (const Graph::Term& term = graph[nodes[next]]; term.op != Op::uniform)
      for (const Node operand : term.used())
        if (seen.insert(operand).second) nodes.push_back(operand);
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

Guard guard_of(Graph& graph, Node condition) {
  const Graph::Term term = graph[condition];
  if (term.op == Op::floor) return {condition, Graph::one};
  // The second operand of abs is the node of 0.
  return {graph.apply(Op::less, term.operands[0], term.operands[1]),
          graph.apply(Op::subtract, term.operands[0], term.operands[1])};
}

Guards::Guards(Graph& graph, Dependence& dependence, std::span<const Node> rates, std::span<const Node> watched) {
  const auto conditions_in = [&graph](std::span<const Node> roots) {
    std::vector<Node> nodes = graph.needed_by(roots);
    std::erase_if(nodes, [&graph](Node node) { return !is_condition(graph[node].op); });
    return nodes;
  };
  std::unordered_set<Node> taken;
  const auto add = [&](Node condition) {
    if (!taken.insert(condition).second) return;
    all.push_back(guard_of(graph, condition));
    for (const Node operand : graph[condition].used()) curved_in_time |= dependence.of(operand).degree > 1;
  };
  // A feed stands for each condition on time alone. A corner that follows a state is left to the error control.
  for (const Node condition : conditions_in(rates)) {
    const Dependence::Traits reads = dependence.of(condition);
    const bool is_watched =
        jumps(graph[condition].op) ? reads.time || reads.clock : reads.clock || (reads.time && !reads.moving);
    if (!is_watched || reads.time_alone()) continue;
    add(condition);
    in_rates.push_back(all.back().indicator);
  }
  for (const Node condition : conditions_in(watched))
    if (const Dependence::Traits reads = dependence.of(condition); (reads.time || reads.moving) && !reads.time_alone())
      add(condition);
}

}  // namespace retinasc

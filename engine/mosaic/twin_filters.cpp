#include "engine/mosaic/twin_filters.hpp"

#include "engine/symbolic/derivative.hpp"

namespace retinasc {
namespace {

/// Whether its rate alone decides its start and its course.
bool is_plain_filter(const Network& network, System& system, const System::State& state) {
  const ModelData& model = network.stages[state.stage].data();
  const auto is_plain = [](const Symbol& symbol) { return !symbol.start && symbol.kind != Symbol::Kind::jump; };
  if (state.initial || !model.events.empty() || !std::ranges::all_of(model.symbols, is_plain) ||
      std::isfinite(state.range.low) || std::isfinite(state.range.high))
    return false;
  const std::vector<Partial> slope = differentiate(system.graph, {&state.formula, 1}, {&state.variable, 1});
  return !slope.empty() && system.graph.is_constant(slope[0].node) && system.graph[slope[0].node].number < 0;
}

}  // namespace

void merge_twin_filters(const Network& network, System& system) {
  const Node itself = system.graph.variable();
  std::unordered_map<Node, Node> first_by_rate;
  std::unordered_map<Node, Node> twins;
  for (const System::State& state : system.states) {
    if (!is_plain_filter(network, system, state)) continue;
    const Node rate = system.graph.substitute({&state.formula, 1}, {{state.variable, itself}})[0];
    if (const auto [first, is_new] = first_by_rate.try_emplace(rate, state.variable); !is_new)
      twins[state.variable] = first->second;
  }
  if (twins.empty()) return;
  std::erase_if(system.states, [&](const System::State& state) { return twins.contains(state.variable); });
  system.replace_formulas([&](const std::vector<Node>& formulas) { return system.graph.substitute(formulas, twins); });
}

}  // namespace retinasc

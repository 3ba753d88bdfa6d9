#include "engine/codegen/lane_program.hpp"

#include <set>

namespace retinasc {

LaneProgram::LaneProgram(const Graph& graph, std::vector<Node> uniforms)
    : graph_{&graph}, uniforms_{std::move(uniforms)}, varying_(graph.size(), true) {
  for (const Node uniform : uniforms_) varying_[uniform] = false;
  for (Node node = 0; node < graph.size(); ++node)
    if (graph[node].op != Op::variable && graph[node].op != Op::uniform)
      varying_[node] = std::ranges::any_of(graph[node].used(), [this](Node operand) { return varies(operand); });
}

std::optional<LaneProgram::Draw> LaneProgram::draw(Node node) const {
  const Graph::Term& term = graph()[node];
  if (!is_draw(term.op)) return std::nullopt;
  const Graph::Term& stream = term.op == Op::uniform ? term : graph()[term.used().back()];
  const auto argument = [&](int i) {
    return term.op != Op::uniform && i + 1 < entry_of(term.op).arity ? term.operands[i] : Graph::zero;
  };
  return Draw{stream.operands[0], stream.operands[1], argument(0), argument(1), stream.operands[2] != Graph::zero};
}

void LaneProgram::check_in_single(const Draw& draw) const {
  if (varies(draw.key) || varies(draw.tick))
    throw std::logic_error{"a draw whose key or tick differs by lane needs double precision"};
}

std::vector<Node> LaneProgram::instructions(const LaneBlock& block) const {
  std::set<Node> nodes;
  std::vector<Node> waiting;
  for (const LaneAssignment& assignment : block) waiting.push_back(assignment.value);
  while (!waiting.empty()) {
    const Node node = waiting.back();
    waiting.pop_back();
    const std::span<const Node> operands = graph()[node].used();
    if (operands.empty() || !nodes.insert(node).second) continue;
    if (const std::optional<Draw> drawn = draw(node))
      waiting.insert(waiting.end(), {drawn->key, drawn->tick, drawn->first, drawn->second});
    else
      waiting.insert(waiting.end(), operands.begin(), operands.end());
  }
  return {nodes.begin(), nodes.end()};
}

}  // namespace retinasc

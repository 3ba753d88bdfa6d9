#include "engine/tape.hpp"

#include <algorithm>

namespace retinasc {

Tape::Tape(const Graph& graph, std::span<const Node> roots) {
  const std::vector<Node> nodes = graph.needed_by(roots);
  std::unordered_map<Node, int> readers;
  for (const Node root : roots) ++readers[root];
  for (const Node node : nodes)
    for (const Node operand : graph[node].used()) ++readers[operand];

  // Most of an instruction's cost is its dispatch, so a product that only one sum reads goes into that sum.
  const auto absorb = [&](Instruction& sum, int side, Op fused) {
    const Node product = sum.operands[side];
    if (graph[product].op != Op::multiply || readers[product] != 1) return false;
    readers[product] = 0;
    sum = {fused, sum.result, {graph[product].operands[0], graph[product].operands[1], sum.operands[1 - side]}};
    return true;
  };
  for (const Node node : nodes) {
    Instruction next{graph[node].op, node, graph[node].operands};
    if (traits(next.op).arity == 0) continue;
    if (next.op == Op::add && !absorb(next, 1, Op::multiply_add)) absorb(next, 0, Op::multiply_add);
    if (next.op == Op::subtract && !absorb(next, 1, Op::subtract_product)) absorb(next, 0, Op::multiply_subtract);
    instructions_.push_back(next);
  }
  std::erase_if(instructions_, [&](const Instruction& instruction) { return readers[instruction.result] == 0; });
}

void Tape::run(double* values) const {
  for (const auto& [op, result, operands] : instructions_)
    values[result] = compute(op, values[operands[0]], values[operands[1]], values[operands[2]]);
}

}  // namespace retinasc

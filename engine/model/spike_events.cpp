#include "engine/model/spike_events.hpp"

#include "engine/symbolic/expr_node.hpp"

namespace retinasc {
namespace {

bool is_symbol(const ExprNode& node, std::size_t symbol) { return node.op == Op::variable && node.symbol == symbol; }

/// The number that a formula adds to a symbol; 0 if it does anything else.
double increment_of(const ExprNode& value, std::size_t symbol) {
  if (value.op != Op::add && value.op != Op::subtract) return 0;
  const ExprNode& left = *value.operands[0];
  const ExprNode& right = *value.operands[1];
  if (is_symbol(left, symbol) && right.op == Op::constant) return value.op == Op::add ? right.number : -right.number;
  return value.op == Op::add && is_symbol(right, symbol) && left.op == Op::constant ? left.number : 0;
}

}  // namespace

std::vector<SpikeEvent> spike_events(const ModelData& model, std::size_t output) {
  const ExprNode& count = *model.outputs[output].value.node();
  if (model.events.empty() || count.op != Op::variable) return {};
  const Symbol& state = model.symbols[count.symbol];
  if (state.kind != Symbol::Kind::state || !state.formula || model.constant(*state.formula) != 0) return {};
  std::vector<SpikeEvent> found;
  for (std::size_t event = 0; event < model.events.size(); ++event)
    for (const auto& [assigned, value] : model.events[event].assignments) {
      if (!is_symbol(*assigned.node(), count.symbol)) continue;
      const double increment = increment_of(*value.node(), count.symbol);
      if (std::abs(increment) != 1) return {};
      found.push_back({event, increment > 0});
    }
  return found;
}

}  // namespace retinasc

#include "engine/symbolic/expr_calculus.hpp"

#include <algorithm>
#include <bit>
#include <unordered_set>

#include "engine/symbolic/derivative.hpp"

namespace retinasc {
namespace {

using SharedNode = std::shared_ptr<const ExprNode>;

void add_parts(const SharedNode& node, std::unordered_set<const ExprNode*>& seen, std::vector<SharedNode>& parts) {
  if (!seen.insert(node.get()).second) return;
  for (const SharedNode& operand : node->operands) add_parts(operand, seen, parts);
  parts.push_back(node);
}

/// A formula in a Graph, and the way back from there.
class ExprInGraph {
 public:
  explicit ExprInGraph(const Expr& expr) {
    std::unordered_map<const ExprNode*, Node> nodes;
    for (const SharedNode& part : parts_of(expr)) {
      std::array<Node, 3> x{};
      for (std::size_t i = 0; i < part->operands.size(); ++i) x[i] = nodes.at(part->operands[i].get());
      root = nodes[part.get()] = part->op == Op::constant   ? graph.constant(part->number)
                                 : part->op == Op::variable ? variable_of(part->symbol)
                                                            : graph.apply(part->op, x[0], x[1], x[2]);
      written_.try_emplace(root, part, Unit{});
    }
  }

  Expr expr_of(Node wanted) {
    for (const Node node : graph.needed_by({&wanted, 1})) {
      if (written_.contains(node)) continue;
      std::vector<Expr> operands;
      for (const Node operand : graph[node].used()) operands.push_back(written_.at(operand));
      written_.emplace(node, operands.empty() ? Expr{graph[node].number} : make_expr(graph[node].op, operands, {}));
    }
    return written_.at(wanted);
  }

  Graph graph;
  Node root = 0;
  std::vector<std::size_t> symbols;
  std::vector<Node> variables;  ///< one for each of those

 private:
  Node variable_of(std::size_t symbol) {
    const auto found = std::ranges::find(symbols, symbol);
    if (found != symbols.end()) return variables[found - symbols.begin()];
    symbols.push_back(symbol);
    return variables.emplace_back(graph.variable());
  }

  std::unordered_map<Node, Expr> written_;
};

}  // namespace

std::vector<SharedNode> parts_of(const Expr& expr) {
  std::unordered_set<const ExprNode*> seen;
  std::vector<SharedNode> parts;
  add_parts(expr.node(), seen, parts);
  return parts;
}

std::map<std::size_t, Expr> partial_derivatives(const Expr& expr) {
  ExprInGraph lowered{expr};
  std::map<std::size_t, Expr> partials;
  for (const Partial& partial : differentiate(lowered.graph, {&lowered.root, 1}, lowered.variables))
    partials.emplace(lowered.symbols[partial.column], lowered.expr_of(partial.node));
  return partials;
}

Expr with_symbols_replaced(const Expr& expr, const std::function<Expr(std::size_t)>& replacement) {
  std::unordered_map<const ExprNode*, Expr> replaced;
  for (const SharedNode& part : parts_of(expr)) {
    std::vector<Expr> operands;
    for (const SharedNode& operand : part->operands) operands.push_back(replaced.at(operand.get()));
    replaced.emplace(part.get(), part->op == Op::variable   ? replacement(part->symbol)
                                 : part->op == Op::constant ? Expr{part->number}
                                                            : make_expr(part->op, operands, {}));
  }
  return {replaced.at(expr.node().get()).node(), {}};
}

bool are_same_formula(const Expr& a, const Expr& b) {
  if (a.node() == b.node()) return true;
  const std::vector<SharedNode> ours = parts_of(a);
  const std::vector<SharedNode> theirs = parts_of(b);
  std::unordered_map<const ExprNode*, const ExprNode*> twin;
  const auto are_twins = [&](const SharedNode& x, const SharedNode& y) { return twin.at(x.get()) == y.get(); };
  return std::ranges::equal(ours, theirs, [&](const SharedNode& x, const SharedNode& y) {
    twin[x.get()] = y.get();
    return x->op == y->op && x->symbol == y->symbol &&
           std::bit_cast<std::uint64_t>(x->number) == std::bit_cast<std::uint64_t>(y->number) &&
           std::equal(x->operands.begin(), x->operands.end(), y->operands.begin(), y->operands.end(), are_twins);
  });
}

}  // namespace retinasc

#pragma once

#include <map>

#include "engine/symbolic/expr_node.hpp"

// Work on formulas that have passed the check of units. What these functions return is in plain numbers.
namespace retinasc {

/// The exact derivative with respect to each symbol, by its place, unless that is always 0.
std::map<std::size_t, Expr> partial_derivatives(const Expr& expr);

/// The formula with another in place of each symbol.
Expr with_symbols_replaced(const Expr& expr, const std::function<Expr(std::size_t)>& replacement);

/// Its operations, each once and after its operands.
std::vector<std::shared_ptr<const ExprNode>> parts_of(const Expr& expr);

/// Whether they have the same operations on the same symbols and numbers.
bool are_same_formula(const Expr& a, const Expr& b);

}  // namespace retinasc

#include <algorithm>
#include <array>
#include <cmath>
#include <retinasc/engine/error.hpp>
#include <unordered_map>
#include <unordered_set>

#include "engine/symbolic/expr_node.hpp"

namespace retinasc {
namespace {

bool is_plain_zero(const Expr& a) {
  return a.node()->op == Op::constant && a.node()->number == 0 && a.unit().dimensionless();
}

std::string in_words(const Unit& unit) { return unit.dimensionless() ? "a plain number" : unit.text(); }

/// The unit in which `a` and `b` meet.
Unit common_unit(const Expr& a, const Expr& b, std::string_view verb) {
  if (is_plain_zero(a)) return b.unit();
  if (!is_plain_zero(b) && !a.unit().same_dimension(b.unit()))
    throw InputError{"cannot " + std::string{verb} + ' ' + in_words(a.unit()) + " and " + in_words(b.unit())};
  if (!a.unit().dimensionless()) return a.unit();
  // An angle must stay one, or it would pass for a number of cells. Beside a plain number, it is in radians.
  const double angle = a.unit().angle_power();
  if (angle != 0 && (is_plain_zero(b) || angle == b.unit().angle_power())) return a.unit();
  return Unit{"rad"}.pow(angle != 0 ? angle : b.unit().angle_power());
}

Expr plain_number(const Expr& a, std::string_view role) {
  if (!a.unit().dimensionless()) throw InputError{std::string{role} + " needs a plain number, not " + a.unit().text()};
  return a.in({});
}

Expr power_of(const Expr& base, const Expr& exponent) {
  const Expr power = plain_number(exponent, "an exponent");
  if (power.node()->op == Op::constant) return make_expr(Op::pow, {base, power}, base.unit().pow(power.node()->number));
  return make_expr(Op::pow, {plain_number(base, "the base of a variable power"), power}, {});
}

}  // namespace

Expr variable_expr(std::size_t symbol, const Unit& unit) {
  return {std::make_shared<const ExprNode>(ExprNode{Op::variable, {}, 0, symbol}), unit};
}

Expr make_expr(Op op, const std::vector<Expr>& operands, const Unit& unit) {
  ExprNode node{op};
  for (const Expr& operand : operands) {
    node.operands.push_back(operand.node());
    node.depth = std::max(node.depth, operand.node()->depth + 1);
  }
  return {std::make_shared<const ExprNode>(std::move(node)), unit};
}

Expr apply_op(Op op, std::vector<Expr> x) {
  using Units = OpEntry::Units;
  const OpEntry& entry = entry_of(op);
  Unit unit;
  switch (entry.units) {
    case Units::plain:
      for (Expr& operand : x) operand = plain_number(operand, entry.name);
      break;
    case Units::alike:
    case Units::comparison:
      unit = x.size() == 1 ? x[0].unit()
                           : common_unit(x[0], x[1], op == Op::add || op == Op::subtract ? entry.name : "compare");
      for (Expr& operand : x) operand = operand.in(unit);
      break;
    case Units::product: unit = x[0].unit() * x[1].unit(); break;
    case Units::quotient: unit = x[0].unit() / x[1].unit(); break;
    case Units::root: unit = x[0].unit().pow(0.5); break;
    case Units::power: return power_of(x[0], x[1]);
    case Units::choice:
      unit = common_unit(x[1], x[2], "choose between");
      x = {plain_number(x[0], "a condition"), x[1].in(unit), x[2].in(unit)};
      break;
  }
  if (entry.units != Units::comparison) return make_expr(op, x, unit);
  ExprNode comparison = *make_expr(op, x, {}).node();
  if (unit.same_dimension("s")) comparison.number = Unit{"s"}.convert(1, unit);
  return {std::make_shared<const ExprNode>(std::move(comparison)), {}};
}

Expr::Expr(double number) : Expr{number, {}} {}

Expr::Expr(double number, Unit unit)
    : Expr{std::make_shared<const ExprNode>(ExprNode{Op::constant, {}, number}), std::move(unit)} {}

Expr::Expr(std::shared_ptr<const ExprNode> node, Unit unit) : node_{std::move(node)}, unit_{std::move(unit)} {}

Expr Expr::in(const Unit& unit) const {
  if (is_plain_zero(*this)) return {node_, unit};
  const double factor = unit_.convert(1, unit);
  return factor == 1 ? Expr{node_, unit} : make_expr(Op::multiply, {factor, *this}, unit);
}

Expr operator-(const Expr& a) {
  if (a.node()->op == Op::constant) return {-a.node()->number, a.unit()};
  return make_expr(Op::negate, {a}, a.unit());
}
Expr operator+(const Expr& a, const Expr& b) { return apply_op(Op::add, {a, b}); }
Expr operator-(const Expr& a, const Expr& b) { return apply_op(Op::subtract, {a, b}); }
Expr operator*(const Expr& a, const Expr& b) { return apply_op(Op::multiply, {a, b}); }
Expr operator/(const Expr& a, const Expr& b) { return apply_op(Op::divide, {a, b}); }
Expr operator<(const Expr& a, const Expr& b) { return apply_op(Op::less, {a, b}); }
Expr operator>(const Expr& a, const Expr& b) { return b < a; }
Expr operator<=(const Expr& a, const Expr& b) { return 1 - (b < a); }
Expr operator>=(const Expr& a, const Expr& b) { return 1 - (a < b); }
Expr operator==(const Expr& a, const Expr& b) { return 1 - (a != b); }
Expr operator!=(const Expr& a, const Expr& b) { return (a < b) + (b < a); }

Expr operator!(const Expr& a) { return select(a, 0, 1); }
Expr operator&&(const Expr& a, const Expr& b) { return select(a, select(b, 1, 0), 0); }
Expr operator||(const Expr& a, const Expr& b) { return select(a, 1, select(b, 1, 0)); }

Expr mod(const Expr& a, const Expr& b) {
  const Unit unit = common_unit(a, b, "take the remainder of");
  return a.in(unit)-b.in(unit)*floor(a.in(unit) / b.in(unit));
}

Expr rem(const Expr& a, const Expr& b) { return select(a < 0, -mod(-a, abs(b)), mod(a, abs(b))); }

Expr pow(const Expr& base, const Expr& exponent) { return apply_op(Op::pow, {base, exponent}); }
Expr min(const Expr& a, const Expr& b) { return apply_op(Op::min, {a, b}); }
Expr max(const Expr& a, const Expr& b) { return apply_op(Op::max, {a, b}); }
Expr sqrt(const Expr& a) { return apply_op(op_named("sqrt"), {a}); }
Expr abs(const Expr& a) { return apply_op(op_named("abs"), {a}); }
Expr exp(const Expr& a) { return apply_op(op_named("exp"), {a}); }
Expr expm1(const Expr& a) { return apply_op(op_named("expm1"), {a}); }
Expr log(const Expr& a) { return apply_op(op_named("log"), {a}); }
Expr sin(const Expr& a) { return apply_op(op_named("sin"), {a}); }
Expr cos(const Expr& a) { return apply_op(op_named("cos"), {a}); }
Expr tanh(const Expr& a) { return apply_op(op_named("tanh"), {a}); }
Expr floor(const Expr& a) { return apply_op(op_named("floor"), {a}); }
Expr asin(const Expr& a) { return apply_op(op_named("asin"), {a}); }
Expr acos(const Expr& a) { return apply_op(op_named("acos"), {a}); }
Expr atan(const Expr& a) { return apply_op(op_named("atan"), {a}); }
Expr asinh(const Expr& a) { return apply_op(op_named("asinh"), {a}); }
Expr acosh(const Expr& a) { return apply_op(op_named("acosh"), {a}); }
Expr atanh(const Expr& a) { return apply_op(op_named("atanh"), {a}); }
Expr select(const Expr& condition, const Expr& a, const Expr& b) { return apply_op(Op::select, {condition, a, b}); }

std::vector<std::size_t> symbols_in(const Expr& expr) {
  std::vector<std::size_t> symbols;
  std::unordered_set<const ExprNode*> seen;
  std::vector<const ExprNode*> waiting{expr.node().get()};
  while (!waiting.empty()) {
    const ExprNode* node = waiting.back();
    waiting.pop_back();
    if (!seen.insert(node).second) continue;
    if (node->op == Op::variable) symbols.push_back(node->symbol);
    for (const auto& operand : node->operands) waiting.push_back(operand.get());
  }
  return symbols;
}

double evaluate(const Expr& expr, const std::function<double(std::size_t)>& value_of_symbol) {
  std::unordered_map<const ExprNode*, double> known;
  const std::function<double(const ExprNode&)> value = [&](const ExprNode& node) {
    if (node.op == Op::constant) return node.number;
    if (node.op == Op::variable) return value_of_symbol(node.symbol);
    if (const auto found = known.find(&node); found != known.end()) return found->second;
    std::array<double, 3> operands{};
    for (std::size_t i = 0; i < node.operands.size(); ++i) operands[i] = value(*node.operands[i]);
    // What is unknown stays so through comparisons and choices.
    if (std::isnan(operands[0]) || (node.op != Op::select && std::isnan(operands[1]))) return known[&node] = NAN;
    return known[&node] = compute(node.op, operands[0], operands[1], operands[2]);
  };
  return value(*expr.node());
}

}  // namespace retinasc

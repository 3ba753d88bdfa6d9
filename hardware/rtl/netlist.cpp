#include "hardware/rtl/netlist.hpp"

#include <algorithm>

namespace retinasc::rtl {
namespace {

int carry_chain_delay(int width) { return 10 + width / 3; }

/// A DSP block takes 25 by 18 bits, and wider products take a cascade of them.
int product_delay(int a, int b) { return 20 + 20 * ((std::max(a, b) + 24) / 25) * ((std::min(a, b) + 17) / 18); }

Range product_range(const Value& a, const Value& b) {
  const auto [least, most] =
      std::minmax({a.least() * b.least(), a.least() * b.most(), a.most() * b.least(), a.most() * b.most()});
  const bool is_square = a.bits() == b.bits() && a.range().is_signed() == b.range().is_signed();
  return {is_square && least < 0 ? 0 : least, most};
}

}  // namespace

void Netlist::begin_signal(std::size_t signal, const std::string& name) {
  signal_ = signal;
  prefix_ = name + "__";
  unnamed_ = 0;
}

Value Netlist::append(Net net, const Range& range) {
  if (net.name.empty()) net.name = prefix_ + std::to_string(++unnamed_);
  net.signal = signal_;
  Bits bits(net.width);
  for (int i = 0; i < net.width; ++i) bits[i] = {static_cast<int>(nets_.size()), i};
  nets_.push_back(std::move(net));
  return {bits, range};
}

Value Netlist::logic(std::string expression, std::vector<Bits> operands, int width, const Range& range, int delay) {
  if (range.is_constant()) return Value::constant(range.least);
  return append({.width = width, .expression = std::move(expression), .operands = std::move(operands), .delay = delay},
                range);
}

Value Netlist::gate(std::string expression, std::vector<Bits> operands) {
  return logic(std::move(expression), std::move(operands), 1, {0, 1}, gate_delay);
}

Value Netlist::add(const Value& a, const Value& b) {
  if (a.is(0)) return b;
  if (b.is(0)) return a;
  const Range range{a.least() + b.least(), a.most() + b.most()};
  const int width = range.width();
  return logic("{0} + {1}", {a.bits(width), b.bits(width)}, width, range, carry_chain_delay(width));
}

Value Netlist::subtract(const Value& a, const Value& b) {
  if (b.is(0)) return a;
  const Range range{a.least() - b.most(), a.most() - b.least()};
  const int width = range.width();
  return logic("{0} - {1}", {a.bits(width), b.bits(width)}, width, range, carry_chain_delay(width));
}

Value Netlist::add_or_subtract(const Value& a, const Value& adding, const Value& b) {
  if (adding.is_constant()) return adding.is(1) ? add(a, b) : subtract(a, b);
  const Integer reach = std::max(b.most(), -b.least());
  const Range doubled{2 * (a.least() - reach), 2 * (a.most() + reach)};
  const int width = doubled.width();
  // a + b is a - ~b - 1, and an extra low bit supplies that borrow.
  return logic("{0} - ({1} ^ {2})", {a.shifted(1).bits(width), b.shifted(1).bits(width), Bits(width, adding.bits()[0])},
               width, doubled, carry_chain_delay(width))
      .shifted(-1);
}

Value Netlist::multiply(const Value& a, const Value& b) {
  const int zeros = a.trailing_zeros() + b.trailing_zeros();
  const Value x = a.shifted(-a.trailing_zeros());
  const Value y = b.shifted(-b.trailing_zeros());
  if (x.is(1) || y.is(1)) return (x.is(1) ? y : x).shifted(zeros);
  if (x.is(-1) || y.is(-1)) return subtract(Value::constant(0), x.is(-1) ? y : x).shifted(zeros);
  const bool is_signed = x.range().is_signed() || y.range().is_signed();
  const int x_width = x.width() + (is_signed && !x.range().is_signed() ? 1 : 0);
  const int y_width = y.width() + (is_signed && !y.range().is_signed() ? 1 : 0);
  const Range range = product_range(x, y);
  return logic(is_signed ? "$signed({0}) * $signed({1})" : "{0} * {1}", {x.bits(x_width), y.bits(y_width)},
               std::max({range.width(), x_width, y_width}), range, product_delay(x_width, y_width))
      .shifted(zeros);
}

Value Netlist::select(const Value& condition, const Value& a, const Value& b) {
  if (condition.is_constant()) return condition.is(1) ? a : b;
  const Range range{std::min(a.least(), b.least()), std::max(a.most(), b.most())};
  const int width = range.width();
  return logic("{0} ? {1} : {2}", {condition.bits(), a.bits(width), b.bits(width)}, width, range, gate_delay);
}

Value Netlist::less(const Value& a, const Value& b) {
  if (a.most() < b.least()) return Value::constant(1);
  if (a.least() >= b.most()) return Value::constant(0);
  return subtract(a, b).sign();
}

Value Netlist::nonzero(const Value& a) {
  if (a.least() > 0 || a.most() < 0) return Value::constant(1);
  return a.width() == 1 ? a.field(0, 1) : gate("|{0}", {a.bits()});
}

Value Netlist::invert(const Value& condition) {
  return condition.is_constant() ? Value::constant(1 - condition.least()) : gate("!{0}", {condition.bits()});
}

Value Netlist::both(const Value& first, const Value& second) {
  if (first.is_constant()) return first.is(1) ? second : first;
  if (second.is_constant()) return second.is(1) ? first : second;
  return gate("{0} && {1}", {first.bits(), second.bits()});
}

Value Netlist::differ(const Value& first, const Value& second) {
  if (first.is_constant()) return first.is(1) ? invert(second) : second;
  if (second.is_constant()) return second.is(1) ? invert(first) : first;
  return gate("{0} != {1}", {first.bits(), second.bits()});
}

}  // namespace retinasc::rtl

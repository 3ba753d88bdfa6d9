#include "hardware/rtl/circuit.hpp"

#include <algorithm>

namespace retinasc::rtl {
namespace {

/// word / 2^fraction.
struct Scaled {
  Value word;
  int fraction;

  /// Rounded down to another fraction.
  Value at(int other) const { return word.shifted(other - fraction); }
};

class CircuitBuilder {
 public:
  explicit CircuitBuilder(const Datapath& datapath) : datapath_{datapath} {}

  Circuit build() && {
    for (const Datapath::Signal& signal : datapath_.signals) {
      logic_.begin_signal(signals_.size(), signal.name);
      signals_.push_back({wire(signal), signal.format.fraction});
      wires_.push_back(static_cast<int>(logic_.nets().size()) - 1);
    }
    return {std::move(logic_), std::move(wires_), std::move(overflows_)};
  }

 private:
  Value wire(const Datapath::Signal& signal) {
    const Format& format = signal.format;
    if (signal.operation == Operation::state)
      return logic_.append({.kind = Net::Kind::state, .name = signal.name, .width = format.bits, .delay = memory_delay},
                           range_of(format));
    const Value word = saturated(rounded(result(signal), format.fraction), format);
    const Value named = logic_.append(
        {.name = signal.name, .width = format.bits, .expression = "{0}", .operands = {word.bits(format.bits)}},
        word.range());
    return named.shifted(-word.trailing_zeros()).shifted(word.trailing_zeros());
  }

  /// Exact, or rounded down to at least one bit more than the signal keeps, which rounds to the same word.
  Scaled result(const Datapath::Signal& signal) {
    const auto operand = [&](int i) -> const Scaled& { return signals_[signal.operands[i]]; };
    const Format& format = signal.format;
    const int needed = format.fraction + 1;
    switch (signal.operation) {
      case Operation::input: return {port(format), format.fraction};
      case Operation::constant: return {Value::constant(format.nearest(signal.value)), format.fraction};
      case Operation::add: return sum(operand(0), operand(1), needed);
      case Operation::subtract: return difference(operand(0), operand(1), needed);
      case Operation::multiply:
        return {logic_.multiply(operand(0).word, operand(1).word), operand(0).fraction + operand(1).fraction};
      case Operation::divide: return {quotient(operand(0), operand(1), format), format.fraction};
      case Operation::sqrt: return {root(operand(0), format), needed};
      case Operation::negate: return {logic_.subtract(Value::constant(0), operand(0).word), operand(0).fraction};
      case Operation::abs: return {magnitude(operand(0).word), operand(0).fraction};
      case Operation::min:
      case Operation::max: return extreme(signal.operation, operand(0), operand(1), needed);
      case Operation::less: return {less(operand(0), operand(1)), 0};
      case Operation::select: return choice(logic_.nonzero(operand(0).word), operand(1), operand(2), needed);
      case Operation::floor: return {operand(0).at(0), 0};
      case Operation::lookup: return {entry(signal), format.fraction};
      default: return operand(0);
    }
  }

  Value rounded(const Scaled& exact, int fraction) {
    if (exact.fraction - fraction <= exact.word.trailing_zeros()) return exact.at(fraction);
    return logic_.add(exact.at(fraction + 1), Value::constant(1)).shifted(-1);
  }

  /// A format's limits are next to powers of two, so the bits beyond it tell, and no comparator is needed.
  Value saturated(const Value& word, const Format& format) {
    const Value beyond = word.shifted(-bit_length(format.highest()));
    Value result = word.within(range_of(format));
    if (word.most() > format.highest()) {
      const Value large = logic_.nonzero(beyond.within({0, beyond.most()}));
      const Value above = overflow_if(logic_.both(logic_.invert(word.sign()), large));
      result = logic_.select(above, Value::constant(format.highest()), result);
    }
    if (word.least() < format.lowest()) {
      const Value below = overflow_if(format.is_signed ? below_minus_one(beyond) : word.sign());
      result = logic_.select(below, Value::constant(format.lowest()), result);
    }
    return result;
  }

  Value below_minus_one(const Value& word) {
    if (word.most() < -1) return Value::constant(1);
    const Bits rest = word.bits(word.width() - 1);
    return logic_.append({.expression = "{0} && !(&{1})", .operands = {word.sign().bits(), rest}, .delay = gate_delay},
                         {0, 1});
  }

  Value overflow_if(Value condition) {
    if (!condition.is(0)) overflows_.push_back(condition.bits()[0]);
    return condition;
  }

  Value port(const Format& format) {
    const auto input = std::find_if(datapath_.inputs.begin(), datapath_.inputs.end(),
                                    [&](const Datapath::Port& each) { return each.signal == signals_.size(); });
    return logic_.append({.kind = Net::Kind::given, .name = input->identifier, .width = format.bits}, range_of(format));
  }

  /// Low bits that only one operand has cause no carry.
  Scaled sum(const Scaled& a, const Scaled& b, int needed) {
    const int fraction = std::clamp(needed, std::min(a.fraction, b.fraction), std::max(a.fraction, b.fraction));
    return {logic_.add(a.at(fraction), b.at(fraction)), fraction};
  }

  Scaled difference(const Scaled& a, const Scaled& b, int needed) {
    const int fraction = std::max(std::min(a.fraction, needed), b.fraction);
    return {logic_.subtract(a.at(fraction), b.at(fraction)), fraction};
  }

  Value less(const Scaled& a, const Scaled& b) { return logic_.less(a.at(b.fraction), b.word); }

  Scaled choice(const Value& condition, const Scaled& a, const Scaled& b, int needed) {
    const int fraction = std::min(std::max(a.fraction, b.fraction), needed);
    return {logic_.select(condition, a.at(fraction), b.at(fraction)), fraction};
  }

  Scaled extreme(Operation operation, const Scaled& a, const Scaled& b, int needed) {
    const bool is_min = operation == Operation::min;
    const Scaled chosen = choice(less(a, b), is_min ? a : b, is_min ? b : a, needed);
    const Value x = a.at(chosen.fraction);
    const Value y = b.at(chosen.fraction);
    const Range range = is_min ? Range{std::min(x.least(), y.least()), std::min(x.most(), y.most())}
                               : Range{std::max(x.least(), y.least()), std::max(x.most(), y.most())};
    return {chosen.word.within(range), chosen.fraction};
  }

  Value negated_if(const Value& condition, const Value& word) {
    return logic_.add_or_subtract(Value::constant(0), logic_.invert(condition), word);
  }

  Value magnitude(const Value& word) {
    return negated_if(word.sign(), word).within({0, std::max(word.most(), -word.least())});
  }

  Value quotient(const Scaled& a, const Scaled& b, const Format& format) {
    const Value negative = logic_.differ(a.word.sign(), b.word.sign());
    const Word largest = std::max(format.highest(), negative.is(0) ? 0 : -format.lowest());
    const Value dividend = magnitude(a.word).shifted(format.fraction + 1 + b.fraction - a.fraction);
    const Value doubled = long_division(dividend, magnitude(b.word), bit_length(largest) + 1);
    return negated_if(negative, rounded({doubled, 1}, 0));
  }

  /// Rounded down. Bit `digits` is set if the quotient needs more than that many bits, or the divisor is 0.
  /// The remainder is not restored, which saves a multiplexer in each row and gives the same digits.
  Value long_division(const Value& dividend, const Value& divisor, int digits) {
    if (divisor.is(0)) return Value::constant(Integer{1} << digits);
    if (const int zeros = divisor.trailing_zeros(); divisor.shifted(-zeros).is(1)) return dividend.shifted(-zeros);
    const int needed = bit_length(dividend.most() / std::max(divisor.least(), Integer{1}));
    const int rows = std::min(needed, digits);
    const Value too_large =
        logic_.invert(needed <= digits ? logic_.nonzero(divisor) : logic_.less(dividend.shifted(-rows), divisor));
    const Range remainders{-divisor.most(), divisor.most() - 1};
    Value remainder = dividend.shifted(-rows).within(remainders);
    Value result = too_large.shifted(digits - rows);
    for (int row = rows - 1; row >= 0; --row) {
      const Value trial = remainder.joined(dividend.field(row, 1), 1);
      remainder = logic_.add_or_subtract(trial, remainder.sign(), divisor).within(remainders);
      result = result.joined(logic_.invert(remainder.sign()), 1);
    }
    return result;
  }

  /// With one bit more than the format, rounded down.
  Value root(const Scaled& a, const Format& format) {
    const Value negative = overflow_if(a.word.sign());
    const Value positive = a.word.within({0, range_of({false, longest_word}).most});
    const Value radicand = positive.shifted(2 * (format.fraction + 1) - a.fraction);
    const int rows = std::min((bit_length(radicand.most()) + 1) / 2, bit_length(format.highest()) + 1);
    const Value too_large = logic_.nonzero(radicand.shifted(-2 * rows));
    return logic_.select(negative, Value::constant(0), too_large.joined(root_digits(radicand, rows), rows));
  }

  /// Two bits of the radicand give one of the root. As in a division, the remainder is not restored.
  Value root_digits(const Value& radicand, int rows) {
    Value remainder = Value::constant(0);
    Value result = Value::constant(0);
    for (int row = rows - 1; row >= 0; --row) {
      const Value trial = remainder.joined(radicand.field(2 * row, 2), 2);
      const Value step = result.joined(remainder.sign(), 1).joined(Value::constant(1), 1);
      const Integer bound = Integer{2} << (rows - row);
      remainder = logic_.add_or_subtract(trial, remainder.sign(), step).within({-bound, bound - 1});
      result = result.joined(logic_.invert(remainder.sign()), 1);
    }
    return result;
  }

  /// The writer declares the function.
  Value entry(const Datapath::Signal& signal) {
    const Format& format = signal.format;
    const auto [least, most] = std::minmax_element(signal.table.begin(), signal.table.end());
    const Bits index = signals_[signal.operands[0]].word.bits(datapath_.signals[signal.operands[0]].format.bits);
    return logic_.append(
        {.width = format.bits, .expression = signal.name + "__table({0})", .operands = {index}, .delay = memory_delay},
        {format.nearest(*least), format.nearest(*most)});
  }

  const Datapath& datapath_;
  Netlist logic_;
  std::vector<Scaled> signals_;
  std::vector<int> wires_;
  std::vector<Bit> overflows_;
};

}  // namespace

Circuit build_circuit(const Datapath& datapath) { return CircuitBuilder{datapath}.build(); }

}  // namespace retinasc::rtl

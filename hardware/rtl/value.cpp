#include "hardware/rtl/value.hpp"

#include <algorithm>

namespace retinasc::rtl {
namespace {

Integer times_power_of_two(const Integer& number, int places) {
  if (places >= 0) return number * (Integer{1} << places);
  return number >= 0 ? number >> -places : -1 - ((-1 - number) >> -places);
}

}  // namespace

int bit_length(const Integer& number) { return number == 0 ? 0 : static_cast<int>(msb(number)) + 1; }

Range range_of(const Format& format) { return {format.lowest(), format.highest()}; }

int Range::width() const {
  if (!is_signed()) return std::max(bit_length(most), 1);
  return bit_length(std::max(most, -1 - least)) + 1;
}

Value::Value(Bits bits, Range range) : bits_{std::move(bits)}, range_{std::move(range)} {
  bits_.resize(range_.width());
  if (!is_constant()) return;
  for (int i = 0; i < width(); ++i) bits_[i] = {.index = times_power_of_two(least(), -i) % 2 == 0 ? 0 : 1};
}

Bits Value::bits(int count) const {
  Bits result = bits_;
  result.resize(count, range_.is_signed() ? bits_.back() : Bit{});
  return result;
}

int Value::trailing_zeros() const {
  const auto first = std::find_if(bits_.begin(), bits_.end() - 1, [](const Bit& bit) { return bit != Bit{}; });
  return static_cast<int>(first - bits_.begin());
}

Value Value::shifted(int places) const {
  Bits result = bits(width() + std::max(-places, 0));
  if (places >= 0)
    result.insert(result.begin(), places, Bit{});
  else
    result.erase(result.begin(), result.begin() - places);
  return {result, {times_power_of_two(least(), places), times_power_of_two(most(), places)}};
}

Value Value::field(int first, int count) const {
  const Value upper = shifted(-first);
  const Integer size = Integer{1} << count;
  const Value beyond = upper.shifted(-count);
  if (!beyond.is_constant()) return {upper.bits(count), {0, upper.trailing_zeros() >= count ? 0 : size - 1}};
  const Integer offset = beyond.least() * size;
  return {upper.bits(count), {upper.least() - offset, upper.most() - offset}};
}

Value Value::within(const Range& bounds) const {
  return {bits_, {std::clamp(least(), bounds.least, bounds.most), std::clamp(most(), bounds.least, bounds.most)}};
}

Value Value::joined(const Value& low, int count) const {
  Bits result = low.bits(count);
  result.insert(result.end(), bits_.begin(), bits_.end());
  return {result, {times_power_of_two(least(), count) + low.least(), times_power_of_two(most(), count) + low.most()}};
}

}  // namespace retinasc::rtl

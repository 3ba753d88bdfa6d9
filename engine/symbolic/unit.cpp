#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>
#include <retinasc/engine/error.hpp>
#include <retinasc/engine/unit.hpp>

#include "engine/symbolic/light_units.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

using Powers = std::vector<std::pair<std::string, double>>;

/// The size of a unit is factor x 10^decade. Keeping the decade apart makes 150 nM exactly 0.15 uM.
struct Measure {
  std::array<double, 8> dimension{};  // s, m, mol, A, V, any, cd, scot
  double decade = 0;
  double factor = 1;
};

struct BaseUnit {
  std::string_view name;
  Measure measure;
  bool takes_prefix = true;
};

constexpr std::array<BaseUnit, 23> base_units{{
    {"s", {{1}}},
    {"min", {{1}, 0, 60}, false},
    {"h", {{1}, 0, 3600}, false},
    {"Hz", {{-1}}},
    {"m", {{0, 1}}},
    {"L", {{0, 3}, -3}},
    {"mol", {{0, 0, 1}}},
    {"M", {{0, -3, 1}, 3}},
    {"A", {{0, 0, 0, 1}}},
    {"C", {{1, 0, 0, 1}}},
    {"V", {{0, 0, 0, 0, 1}}},
    {"Ohm", {{0, 0, 0, -1, 1}}},
    {"S", {{0, 0, 0, 1, -1}}},
    {"F", {{1, 0, 0, 1, -1}}},
    {"H", {{1, 0, 0, -1, 1}}},
    {"W", {{0, 0, 0, 1, 1}}},
    {"J", {{1, 0, 0, 1, 1}}},
    {"cd", {{0, 0, 0, 0, 0, 0, 1}}},
    // A troland is 1 cd/m^2 through a pupil of 1 mm^2.
    {"td", {{0, 0, 0, 0, 0, 0, 1}, -6}, false},
    // Scotopic measures weigh a spectrum differently, so `scot td` has a dimension of its own.
    {"scot", {{0, 0, 0, 0, 0, 0, 0, 1}}, false},
    {"rad", {}, false},
    {"deg", {{}, 0, std::numbers::pi / 180}, false},
    {"%", {{}, -2}, false},
}};

constexpr std::array<std::pair<char, int>, 9> prefixes{
    {{'f', -15}, {'p', -12}, {'n', -9}, {'u', -6}, {'m', -3}, {'c', -2}, {'k', 3}, {'M', 6}, {'G', 9}}};

/// Other ways to write the same thing, replaced before parsing.
constexpr std::array<std::pair<std::string_view, std::string_view>, 20> other_signs{{
    {"\u00b5", "u"},   {"\u03bc", "u"},         {"\u03a9", "Ohm"},       {"\u2126", "Ohm"}, {"ohm", "Ohm"},
    {"\u00b0", "deg"}, {"\u2212", "-"},         {"\u00a0", " "},         {"\u202f", " "},   {"\u2009", " "},
    {"\u00b7", " "},   {"\u207b\u00b9", "^-1"}, {"\u207b\u00b2", "^-2"}, {"\u00b2", "^2"},  {"\u00b3", "^3"},
    {"**", "^"},       {"Rh*", "photons"},      {"R*", "photons"},       {"P*", "photons"}, {" per ", "/"},
}};

constexpr std::array<std::pair<std::string_view, std::string_view>, 27> other_names{{
    {"sec", "s"},       {"second", "s"},    {"seconds", "s"}, {"msec", "ms"},       {"usec", "us"},
    {"minute", "min"},  {"minutes", "min"}, {"hour", "h"},    {"hours", "h"},       {"degree", "deg"},
    {"degrees", "deg"}, {"photon", ""},     {"photons", ""},  {"Rstar", ""},        {"molecules", ""},
    {"count", ""},      {"counts", ""},     {"Td", "td"},     {"troland", "td"},    {"trolands", "td"},
    {"watt", "W"},      {"watts", "W"},     {"sc", "scot"},   {"scotopic", "scot"}, {"phot", ""},
    {"photopic", ""},   {"quanta", ""},
}};

std::optional<Measure> measure_of(std::string_view symbol) {
  if (symbol == "any") return Measure{{0, 0, 0, 0, 0, 1}};
  if (const BaseUnit* base = find_named(base_units, symbol)) return base->measure;
  const BaseUnit* base = find_named(base_units, symbol.substr(1));
  if (base == nullptr || !base->takes_prefix) return std::nullopt;
  for (const auto& [letter, decade] : prefixes)
    if (letter == symbol[0]) return Measure{base->measure.dimension, base->measure.decade + decade};
  return std::nullopt;
}

Measure measure_of(const Powers& powers) {
  Measure total;
  for (const auto& [symbol, power] : powers) {
    const Measure measure = *measure_of(symbol);
    for (std::size_t i = 0; i < total.dimension.size(); ++i) total.dimension[i] += power * measure.dimension[i];
    total.decade += power * measure.decade;
    if (measure.factor != 1) total.factor *= std::pow(measure.factor, power);
  }
  return total;
}

}  // namespace

/// product := factor { [*] factor | / factor };  factor := (symbol | 1 | '(' product ')') [^ number]
class Unit::Parser {
 public:
  explicit Parser(std::string_view text)
      : original_{trim(text)}, ascii_{replace_signs(text, other_signs)}, rest_{ascii_} {}

  Unit parse() {
    Unit unit = product(0);
    if (!rest_.empty() || (has_bare_square_ && !measures_light(unit) && !measures_light(unit / Unit{"s"}) &&
                           !measures_light(unit * Unit{"m"}) && !unit.same_dimension("m^2")))
      fail();
    return unit;
  }

 private:
  [[noreturn]] void fail() const {
    throw InputError{"cannot read the unit '" + original_ + "'; units look like ms, uM, 1/s, s^-1 or mV/pA"};
  }

  bool take(char sign) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  Unit product(int depth) {
    if (depth > 8) fail();
    Unit unit;
    for (bool first = true; !(rest_ = trim(rest_)).empty() && !rest_.starts_with(')'); first = false) {
      const bool divide = take('/');
      if (!divide && !first && !take('*') && rest_.starts_with('1')) fail();
      unit = unit * factor(depth).pow(divide ? -1 : 1);
    }
    return unit;
  }

  Unit factor(int depth) {
    Unit unit;
    if (take('(')) {
      unit = product(depth + 1);
      if (!take(')')) fail();
    } else if (!take('1')) {
      unit = symbol();
      if (rest_.starts_with('2') && take('2')) {
        has_bare_square_ = true;
        return unit.pow(2);
      }
    }
    if (!take('^') && !rest_.starts_with('-')) return unit;
    double exponent = 0;
    const auto [end, fault] = std::from_chars(rest_.begin(), rest_.end(), exponent);
    if (fault != std::errc{} || !(std::abs(exponent) <= 16)) fail();
    rest_.remove_prefix(end - rest_.begin());
    return unit.pow(exponent);
  }

  Unit symbol() {
    std::string_view name =
        rest_.substr(0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ%"));
    if (name.empty()) fail();
    rest_.remove_prefix(name.size());
    for (const auto& [other, usual] : other_names)
      if (name == other) name = usual;
    Unit unit;
    if (name.empty()) return unit;
    if (!measure_of(name))
      throw InputError{
          "unknown unit '" + std::string{name} + "'" +
          suggestion(name, {"s", "ms", "us", "min", "Hz", "uM", "nM", "pA", "mV", "deg", "rad", "%", "td", "cd", "W"})};
    unit.powers_.emplace_back(name, 1);
    return unit;
  }

  std::string original_;
  std::string ascii_;
  std::string_view rest_;
  bool has_bare_square_ =
      false;  ///< as in `cd/m2`, which is read only in areas, and in units of light, its flashes and its spectra
};

Unit::Unit(std::string_view text) : Unit{Parser{text}.parse()} {}

std::string Unit::text() const {
  std::vector<std::string> above;
  std::vector<std::string> below;
  for (const auto& [symbol, power] : powers_)
    (power > 0 ? above : below).push_back(std::abs(power) == 1 ? symbol : symbol + '^' + readable(std::abs(power)));
  std::string top = above.empty() ? "1" : join(above, " ");
  if (below.empty()) return top;
  return below.size() == 1 ? top + '/' + below[0] : top + "/(" + join(below, " ") + ')';
}

bool Unit::same_dimension(const Unit& other) const {
  if (powers_ == other.powers_) return true;
  const auto dimension = measure_of((*this / other).powers_).dimension;
  return std::all_of(dimension.begin(), dimension.end(), [](double power) { return std::abs(power) < 1e-9; });
}

double Unit::angle_power() const {
  double total = 0;
  for (const auto& [symbol, power] : powers_)
    if (symbol == "deg" || symbol == "rad") total += power;
  return total;
}

double Unit::convert(double value, const Unit& to) const {
  if (powers_ == to.powers_) return value;
  if (!same_dimension(to))
    throw InputError{to.dimensionless() ? text() + " is not a plain number"
                                        : text() + " cannot be converted to " + to.text()};
  const Measure ratio = measure_of((*this / to).powers_);
  const double scale = std::pow(10, std::abs(ratio.decade));
  return ratio.decade < 0 ? value * ratio.factor / scale : value * ratio.factor * scale;
}

bool Unit::open() const {
  return std::any_of(powers_.begin(), powers_.end(), [](const auto& power) { return power.first == "any"; });
}

Unit Unit::closed(const Unit& unit) const {
  for (const auto& [symbol, power] : powers_)
    if (symbol == "any") return unit.pow(power) * (*this / Unit{"any"}.pow(power));
  return *this;
}

Unit Unit::customary() const {
  Unit unit;
  for (const auto& [symbol, power] : powers_) {
    Unit factor;
    factor.powers_.emplace_back(symbol, 1);
    for (const Unit usual : {"1", "s", "1/s", "uM", "pA", "mV"})
      if (factor.same_dimension(usual)) factor = usual;
    unit = unit * factor.pow(power);
  }
  return unit;
}

Unit Unit::pow(double exponent) const {
  if (exponent == 0) return {};
  Unit unit = *this;
  for (auto& power : unit.powers_)
    if (!std::isfinite(power.second *= exponent))
      throw InputError{"cannot raise " + text() + " to the power " + readable(exponent)};
  return unit;
}

Unit operator*(const Unit& a, const Unit& b) {
  Unit product = a;
  for (const auto& power : b.powers_) {
    const auto same = std::find_if(product.powers_.begin(), product.powers_.end(),
                                   [&](const auto& other) { return other.first == power.first; });
    if (same == product.powers_.end())
      product.powers_.push_back(power);
    else if (std::abs(same->second += power.second) < 1e-9)
      product.powers_.erase(same);
  }
  return product;
}

Quantity Quantity::parse(std::string_view text) {
  const std::string ascii = replace_signs(text, other_signs);
  std::string_view rest = trim(ascii);
  if (rest.starts_with('+')) rest.remove_prefix(1);
  Quantity quantity;
  const auto [end, fault] = std::from_chars(rest.begin(), rest.end(), quantity.value);
  const std::string quoted = "'" + std::string{trim(text)} + "'";
  if (fault == std::errc::invalid_argument) throw InputError{quoted + " is not a number"};
  if (fault != std::errc{} || !std::isfinite(quantity.value))
    throw InputError{quoted + " is not a finite number of ordinary size"};
  rest = trim(rest.substr(end - rest.begin()));
  if (rest.starts_with(','))
    throw InputError{quoted + " has a comma; write decimals with a point, and thousands with no separator"};
  if (const std::string_view group = trim(rest, "_'"); group.size() >= 3 && group.find_first_not_of("0123456789") >= 3)
    throw InputError{quoted + " has its digits in groups; write thousands with no separator"};
  if (!rest.empty()) quantity.unit = Unit{rest};
  return quantity;
}

}  // namespace retinasc

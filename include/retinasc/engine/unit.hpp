#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace retinasc {

/// A product of powers of unit symbols, such as `uM/s` or `1/(uM s)`.
///
/// Molecules and photons are plain counts, so `R*/s` is `1/s`. The symbol `any` stands for the unit that a stage such
/// as `gain` takes from its wiring.
class Unit {
 public:
  /// A plain number.
  Unit() = default;
  /// Reads `ms`, `µM`, `/s`, `1/s`, `s^-1`, `Hz`, `mV/pA` and the like. Throws InputError.
  Unit(std::string_view text);
  Unit(const char* text) : Unit{std::string_view{text}} {}

  /// In ASCII; `1` for a plain number.
  std::string text() const;

  bool same_dimension(const Unit& other) const;
  bool dimensionless() const { return same_dimension({}); }
  /// An angle has no dimension, and this tells it from a plain number: 1 for `deg` or `rad/s`, and -1 for `um/deg`.
  double angle_power() const;
  /// `value`, given in this unit, in the unit `to`. Throws InputError if the dimensions differ.
  double convert(double value, const Unit& to) const;

  /// Whether `any` is among the symbols.
  bool open() const;
  /// This unit with `unit` in the place of `any`.
  Unit closed(const Unit& unit) const;

  /// The unit of this dimension in which stages document their values: s, uM, pA, mV and their products.
  Unit customary() const;

  /// Throws InputError if that leaves a power that is not finite.
  Unit pow(double exponent) const;
  friend Unit operator*(const Unit& a, const Unit& b);
  friend Unit operator/(const Unit& a, const Unit& b) { return a * b.pow(-1); }

 private:
  class Parser;
  std::vector<std::pair<std::string, double>> powers_;
};

/// A number as a user wrote it, with its unit if it had one.
struct Quantity {
  double value = 0;
  std::optional<Unit> unit;

  /// Reads `10 ms`, `10ms`, `1e-3` or `12 /s`, in any locale. Throws InputError.
  static Quantity parse(std::string_view text);

  /// The value in `wanted`; a bare number is already in it. Throws InputError if the dimensions differ.
  double in(const Unit& wanted) const { return unit ? unit->convert(value, wanted) : value; }
};

}  // namespace retinasc

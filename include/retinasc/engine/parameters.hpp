#pragma once

#include <limits>
#include <memory>
#include <retinasc/engine/error.hpp>
#include <retinasc/engine/frame.hpp>
#include <retinasc/engine/unit.hpp>
#include <string>
#include <vector>

namespace retinasc {

struct ExprNode;

/// The values that a parameter or a state may take.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool includes_low = true;
  bool includes_high = true;
  bool whole_nanoseconds = false;  ///< of a time that is rounded as the solver's are

  bool contains(double value) const {
    return (includes_low ? value >= low : value > low) && (includes_high ? value <= high : value < high);
  }
  /// `above 0 and below 1`; empty where any value will do.
  std::string text() const;
};

/// From `low` to `high`, with both ends.
constexpr Range within(double low, double high) { return {low, high, true, true}; }
/// From `low` to `high`, with neither end.
constexpr Range between(double low, double high) { return {low, high, false, false}; }

inline constexpr Range unbounded{};
inline constexpr Range non_negative{.low = 0};
inline constexpr Range positive{.low = 0, .includes_low = false};
/// Time is kept in whole nanoseconds, for up to 31 years.
inline constexpr Range time_span{.low = 1e-9, .high = 1e9, .whole_nanoseconds = true};
inline constexpr Range time_point{.low = 0, .high = 1e9, .whole_nanoseconds = true};

/// A value that a user gave: `{"kappa", 30}` in the documented unit, or `{"K_cyc", "150 nM"}`.
struct Parameter {
  Parameter(std::string key, double number);
  Parameter(std::string key, std::string value, Place key_place = {}, Place value_place = {});

  /// The value, or the mean, with the unit that it was written in. Throws InputError.
  Quantity quantity() const;
  /// The value in `unit`. Throws InputError if it has another dimension or lies outside `range`.
  double number(const Unit& unit, const Range& range) const;
  /// The same, for a count.
  long whole_number(const Range& range) const;
  /// The place of the value among `choices`. Throws InputError if it is none of them.
  std::size_t choice(const std::vector<std::string>& choices) const;

  std::string name;
  std::string text;
  Place name_place;
  Place place;
  /// A value for each cell of a mosaic, in the documented unit. It takes the place of `text`.
  Frame map;

  // For the library's own use.
  /// The two sides of `39 /s +- 10 %`, if the text is of that kind.
  std::optional<std::pair<Parameter, Parameter>> mean_and_spread() const;
  /// For a text such as `39 /s +- 10 %`: parameters that name the same stream get the same draws. The default is
  /// `name`.
  std::string stream;
  /// If the number in `text` follows from a pipeline's variables, its formula in those.
  std::shared_ptr<const ExprNode> formula;
};

using Parameters = std::vector<Parameter>;

/// The unit in which `name` is given; a plain number if it has no dimension or is not given.
Unit unit_given(const Parameters& parameters, std::string_view name);

}  // namespace retinasc

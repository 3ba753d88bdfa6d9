#pragma once

#include <string>
#include <variant>
#include <vector>

#include "figures/plots/figure.hpp"
#include "sheet.hpp"

/// The testbenches of the papers' results, and the gallery that shows them.
namespace papers {

/// A measured value and the bounds that an independent source sets on it. One that does not pass fails the test.
struct Check {
  std::string what;
  double value = 0;
  double low = 0;
  double high = 0;

  bool passes() const { return value >= low && value <= high; }
};

inline Check near(std::string what, double value, double expected, double allowed) {
  return {std::move(what), value, expected - allowed, expected + allowed};
}

/// For the size of an error.
inline Check at_most(std::string what, double value, double allowed) { return {std::move(what), value, 0, allowed}; }

/// One row of the table. `agrees` judges the paper and `checks` judge our code, so a claim that we do not reproduce
/// still has checks that pass. The table is compared with the manual's: print only digits that rounding cannot move.
struct Claim {
  std::string text;
  std::string paper;
  std::string ours;
  bool agrees = false;
  std::vector<Check> checks;
};

struct Picture {
  std::string name;  ///< of its SVG file, which the gallery prefixes with the paper's
  std::variant<retinasc::Figure, Sheet> content;
};

/// What a testbench returns.
struct Result {
  std::vector<Picture> pictures;
  std::vector<Claim> claims;
  std::string skipped;  ///< why it did not run, if its data are absent; its claims then have only their texts
};

}  // namespace papers

#pragma once

#include <optional>

#include "engine/numerics/sparse_lu.hpp"
#include "engine/symbolic/tape.hpp"

namespace retinasc {

/// A SparseLu with its factors, for one cell or for a tape's lanes.
///
/// One that is used often has its elimination written out as tapes, which look up no index and can become machine code.
class LinearSolver {
 public:
  /// Beyond this many products in one elimination, tapes would be larger and slower than the loops.
  static constexpr std::size_t most_written_products = 50'000;

  LinearSolver() = default;
  LinearSolver(std::size_t size, std::span<const Partial> jacobian, std::size_t lanes);

  /// Prepares `solve` for the matrix shift I - J. `slopes` are J's entries, each by lane.
  void factor(double shift, const std::vector<double>& slopes);
  /// Replaces b by x.
  void solve(std::vector<double>& b);

 private:
  /// The graph's first variables are the shift, the slopes, the factors and b, in that order.
  struct WrittenOut {
    std::vector<double> values;
    Tape factor, solve;
    std::vector<Node> factors, solution;  ///< the places of the tapes' results
    std::size_t first_shift = 0, first_slope = 0, first_factor = 0, first_of_b = 0;
  };

  void write_out();

  SparseLu lu_;
  std::size_t size_ = 0;
  std::size_t entries_ = 0;
  std::size_t lanes_ = 1;
  std::size_t factorings_ = 0;
  std::vector<double> factors_;
  std::optional<WrittenOut> written_;
};

}  // namespace retinasc

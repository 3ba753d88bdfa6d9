#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/symbolic/derivative.hpp"

namespace retinasc {

/// Solves (shift I - J) x = b for a sparse Jacobian J.
///
/// The order of elimination is fixed ahead, with pivots on the diagonal, so the same steps serve numbers of any type.
/// A large enough shift makes any such matrix diagonally dominant; callers raise it when a solution is poor.
class SparseLu {
 public:
  SparseLu() = default;
  SparseLu(std::size_t size, std::span<const Partial> jacobian);

  /// `entry(k)` gives the value of the k-th entry of the Jacobian.
  template <class Number, class Entry>
  void factor(Number shift, Entry entry, std::vector<Number>& factors) const {
    factors.assign(stored_, 0.0 * shift);
    for (std::size_t i = 0; i < size_; ++i) factors[i] = shift;
    for (std::size_t k = 0; k < places_.size(); ++k) factors[places_[k]] = factors[places_[k]] - entry(k);
    for (const Pivot& pivot : pivots_) {
      const Number inverse = factors[pivot.index] = 1.0 / factors[pivot.index];
      for (const Link& below : pivot.column) factors[below.place] = factors[below.place] * inverse;
      auto target = pivot.targets.begin();
      for (const Link& below : pivot.column)
        for (const Link& right : pivot.row) {
          factors[*target] = factors[*target] - factors[below.place] * factors[right.place];
          ++target;
        }
    }
  }

  /// Replaces b by x.
  template <class Number>
  void solve(const std::vector<Number>& factors, std::vector<Number>& b) const {
    for (const Pivot& pivot : pivots_)
      for (const Link& below : pivot.column) b[below.index] = b[below.index] - factors[below.place] * b[pivot.index];
    for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
      Number x = b[pivot->index];
      for (const Link& right : pivot->row) x = x - factors[right.place] * b[right.index];
      b[pivot->index] = x * factors[pivot->index];
    }
  }

  /// How many numbers the factors take.
  std::size_t stored() const { return stored_; }
  /// How many products `factor` takes.
  std::size_t products() const;

 private:
  struct Link {
    std::size_t index;  ///< the other row or column
    std::size_t place;  ///< in the factors, whose first `size_` places are the diagonal
  };
  struct Pivot {
    std::size_t index;
    std::vector<Link> column;
    std::vector<Link> row;
    std::vector<std::size_t> targets;  ///< the place that each pair of the two changes
  };

  std::size_t size_ = 0;
  std::size_t stored_ = 0;
  std::vector<std::size_t> places_;
  std::vector<Pivot> pivots_;
};

}  // namespace retinasc

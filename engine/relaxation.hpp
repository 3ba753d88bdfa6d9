#pragma once

#include <vector>

namespace retinasc {

/// Seeks u = g(u), where g is a black box: a path through foreign modules back to the inputs of the stages.
class Relaxation {
 public:
  /// The first `plain_rounds` take g(u) as it is, which settles a chain of that many boxes exactly.
  Relaxation(std::vector<double> first, int plain_rounds) : guess_{std::move(first)}, plain_rounds_{plain_rounds} {}

  const std::vector<double>& guess() const { return guess_; }

  /// Takes g(guess). Returns false if there is no use in going on, and otherwise moves the guess.
  bool improve(const std::vector<double>& image);
  /// The largest difference between the last guess and its image, as a share of their size.
  double mismatch() const { return mismatch_; }

 private:
  std::vector<double> guess_;
  std::vector<double> last_residual_;
  int plain_rounds_;
  int rounds_ = 0;
  double share_ = 1;
  double mismatch_ = 0;
};

}  // namespace retinasc

#pragma once

#include <retinasc/engine/frame.hpp>
#include <vector>

namespace retinasc {

/// Seeks u = g(u), where g is a black box: a path through foreign modules back to some inputs.
class Relaxation {
 public:
  /// The first `plain_rounds` take g(u) as it is, which settles a chain of that many boxes exactly.
  Relaxation(std::vector<Frame> first, int plain_rounds, double tolerance)
      : guess_{std::move(first)}, plain_rounds_{plain_rounds}, tolerance_{tolerance} {}

  const std::vector<Frame>& guess() const { return guess_; }

  /// Takes g(guess). Returns false if there is no use in going on, and otherwise moves the guess.
  bool improve(const std::vector<Frame>& image);
  /// The largest difference between the last guess and its image, as a share of their size.
  double mismatch() const { return mismatch_; }

 private:
  std::vector<Frame> guess_;
  std::vector<double> last_residual_;
  int plain_rounds_;
  double tolerance_;
  int rounds_ = 0;
  double share_ = 1;
  double mismatch_ = 0;
};

}  // namespace retinasc

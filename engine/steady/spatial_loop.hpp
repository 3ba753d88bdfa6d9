#pragma once

#include <optional>

#include "engine/steady/anderson.hpp"

namespace retinasc {

/// Seeks the signals u = g(u), where g is the way from some outputs through spatial stages and cells back to them.
///
/// A signal that has never been negative is moved by factors, not by differences. A gain control is nearly linear in
/// those, and its cells differ by decades, so that takes a tenth of the rounds or less.
class SpatialLoop {
 public:
  /// Bounds on the difference between a guess and its image in any cell, as a share of their size there, or of a
  /// thousandth of their largest.
  struct Tolerances {
    double wanted;
    double enough;  ///< where rounding allows no better
  };

  /// The `guesses` are the caller's, and it moves them.
  SpatialLoop(const std::vector<std::span<double>>& guesses, Tolerances tolerances, int threads);

  std::span<double> image(std::size_t signal) {
    return std::span{images_}.subspan(signals_[signal].offset, signals_[signal].guess.size());
  }

  /// `go_round` puts g(guesses) in the images, or returns false if there is none. Its last call is for the guesses that
  /// stay. Returns a signal that has not settled, if there is one. If it was not even near, they stay at 0, or at 1 if
  /// 0 has no image.
  std::optional<std::size_t> solve(const std::function<bool()>& go_round);

 private:
  struct Signal {
    std::span<double> guess;
    std::size_t offset = 0;  ///< in `images_` and `steps_`
    double size = 0;         ///< the largest sum of the magnitudes of the guess and its image
    double lowest = 0;
    double unit = 0;  ///< of its differences
    bool by_factors = true;
  };

  bool improve(bool has_image);
  void fill(double value);
  bool measure_sizes();
  bool recover();
  bool has_stalled(double norm);
  void choose_units();
  double find_residual(std::size_t index);
  void move(std::size_t index);

  std::vector<Signal> signals_;
  Tolerances tolerances_;
  std::vector<double> images_;
  /// The residuals, and then the steps. Each is relative to its own size, so floats serve for any tolerance.
  std::vector<float> steps_;
  Chunks chunks_;
  Anderson<float> anderson_;
  double mismatch_ = 1;    ///< what the tolerances bound
  std::size_t worst_ = 0;  ///< the signal that has it
  double blank_ = 0;
  int rounds_ = 0;  ///< that had an image
  int failures_ = 0;
  int last_progress_ = 0;
  double norm_to_beat_ = 0;
};

}  // namespace retinasc

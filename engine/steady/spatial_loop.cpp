#include "engine/steady/spatial_loop.hpp"

#include <cmath>

namespace retinasc {
namespace {

/// A signal that moves by factors has this share of its unit added, so that it can leave 0 and reach it.
constexpr double factor_offset = 1e-9;

std::size_t values_in(const std::vector<std::span<double>>& signals) {
  std::size_t count = 0;
  for (const std::span<double> signal : signals) count += signal.size();
  return count;
}

double larger_of(double a, double b) { return std::max(a, b); }

// Most factors are near 1, where a quotient serves as well as the C library.
double log_of_growth(double from, double by) {
  return std::abs(by) < 0.05 * from ? 2 * by / (2 * from + by) : std::log(std::max(1 + by / from, 1e-15));
}
double growth_by(double logarithm) {
  return std::abs(logarithm) < 0.05 ? 2 * logarithm / (2 - logarithm) : std::exp(std::min(logarithm, 30.0)) - 1;
}

}  // namespace

SpatialLoop::SpatialLoop(const std::vector<std::span<double>>& guesses, Tolerances tolerances, int threads)
    : tolerances_{tolerances}, work_(values_in(guesses)), chunks_{threads}, anderson_{work_.size(), threads} {
  std::size_t offset = 0;
  for (const std::span<double> guess : guesses) offset += signals_.emplace_back(Signal{guess, offset}).guess.size();
}

void SpatialLoop::fill(double value) {
  for (const Signal& signal : signals_) std::ranges::fill(signal.guess, value);
}

/// False if the image is not finite, or has run away so far that its squares would not be.
bool SpatialLoop::measure() {
  mismatch_ = 0;
  for (std::size_t index = 0; index < signals_.size(); ++index) {
    Signal& signal = signals_[index];
    const std::span<const double> u = signal.guess;
    const std::span<const double> g = image(index);
    const auto extremes = [=](std::size_t first, std::size_t end) {
      double size = 0;
      double depth = 0;
      double sum = 0;
#pragma omp simd reduction(max : size, depth) reduction(+ : sum)
      for (std::size_t i = first; i < end; ++i) {
        size = larger_of(size, std::abs(u[i]) + std::abs(g[i]));
        depth = larger_of(depth, larger_of(-u[i], -g[i]));
        sum += std::abs(g[i]);
      }
      return Chunks::Totals{sum < 1e140 ? size : INFINITY, depth};
    };
    const Chunks::Totals found = chunks_.reduce(u.size(), extremes, larger_of);
    signal.size = found[0];
    signal.lowest = -found[1];
    const auto differences = [=, least = 1e-3 * signal.size + 1e-12](std::size_t first, std::size_t end) {
      double largest = 0;
#pragma omp simd reduction(max : largest)
      for (std::size_t i = first; i < end; ++i)
        largest = larger_of(largest, std::abs(g[i] - u[i]) / (std::abs(u[i]) + std::abs(g[i]) + least));
      return Chunks::Totals{largest};
    };
    const double own = std::isfinite(signal.size) ? chunks_.reduce(u.size(), differences, larger_of)[0] : 1;
    if (own > mismatch_) worst_ = index;
    mismatch_ = std::max(mismatch_, own);
    if (!std::isfinite(signal.size)) return false;
  }
  return true;
}

/// Goes halfway back to the last guess that had an image. A first guess of 0 may be a divisor, so 1 is tried instead.
bool SpatialLoop::recover() {
  mismatch_ = 1;
  ++failures_;
  if (rounds_ > 1) {
    if (failures_ > 40 || !anderson_.retreat(work_)) return false;
    for (std::size_t index = 0; index < signals_.size(); ++index) move(index);
    return true;
  }
  if (failures_ > 1) return false;
  fill(1);
  blank_ = rounds_ == 0 ? 1 : 0;
  rounds_ = 1;
  return true;
}

void SpatialLoop::choose_units() {
  for (Signal& signal : signals_) {
    const bool is_new = signal.unit == 0;
    const bool turns_negative = signal.by_factors && signal.lowest < -factor_offset / 2 * signal.unit;
    // Only the ratios between the units of several signals matter.
    const bool has_drifted = !signal.by_factors && signals_.size() > 1 && signal.size > 0 &&
                             std::abs(std::log10(signal.size / signal.unit)) > 2;
    if (!turns_negative && !has_drifted && !(is_new && signal.size > 0)) continue;
    signal.by_factors &= !turns_negative;
    signal.unit = signal.size;
    anderson_.restart();
    norm_to_beat_ = INFINITY;
  }
}

/// Replaces a signal's image by its residual. Returns the norm of that, as a share of the signal's own.
double SpatialLoop::find_residual(std::size_t index) {
  const Signal& signal = signals_[index];
  if (signal.unit == 0) return 0;  // The guess and its image are both 0.
  const std::span<const double> u = signal.guess;
  const std::span<double> g = image(index);
  const Chunks::Totals squares = chunks_.reduce(u.size(), [&](std::size_t first, std::size_t end) {
    const double offset = factor_offset * signal.unit;
    const double per_unit = 1 / signal.unit;
    Chunks::Totals own{};
    for (std::size_t i = first; i < end; ++i) {
      const double size = signal.by_factors ? 2 : (std::abs(u[i]) + std::abs(g[i])) * per_unit;
      const double residual = signal.by_factors ? log_of_growth(u[i] + offset, g[i] - u[i]) : (g[i] - u[i]) * per_unit;
      g[i] = residual;
      own[0] += residual * residual;
      own[1] += size * size;
    }
    return own;
  });
  return squares[0] > 0 ? std::sqrt(squares[0] / squares[1]) : 0;
}

void SpatialLoop::move(std::size_t index) {
  const Signal& signal = signals_[index];
  const std::span<double> u = signal.guess;
  const std::span<const double> step = image(index);
  chunks_.reduce(u.size(), [&](std::size_t first, std::size_t end) {
    const double unit = signal.unit;
    for (std::size_t i = first; i < end; ++i)
      u[i] = signal.by_factors ? std::max(0.0, u[i] + (u[i] + factor_offset * unit) * growth_by(step[i]))
                               : u[i] + unit * step[i];
    return Chunks::Totals{};
  });
}

/// Notes whether the residual has halved, and tells whether it has not done so for long.
bool SpatialLoop::has_stalled(double norm) {
  constexpr int most_rounds = 10'000;
  if (norm < norm_to_beat_) {
    norm_to_beat_ = norm / 2;
    last_progress_ = rounds_;
  }
  const int patience = mismatch_ < tolerances_.enough ? 20 + last_progress_ / 8 : 300;
  return rounds_ > std::min(last_progress_ + patience, most_rounds);
}

/// Returns false if there is no use in going on, and otherwise moves the guesses.
bool SpatialLoop::improve(bool has_image) {
  if (!has_image || !measure()) return recover();
  if (mismatch_ < tolerances_.wanted) return false;
  if (++rounds_ == 1) {
    for (std::size_t i = 0; i < signals_.size(); ++i) std::ranges::copy(image(i), signals_[i].guess.begin());
    return true;
  }
  choose_units();
  double distance = 0;
  for (std::size_t index = 0; index < signals_.size(); ++index) distance = std::max(distance, find_residual(index));
  if (has_stalled(anderson_.step(work_, distance < 0.1 || rounds_ > 30))) return false;
  for (std::size_t index = 0; index < signals_.size(); ++index) move(index);
  return true;
}

std::optional<std::size_t> SpatialLoop::solve(const std::function<bool()>& go_round) {
  while (improve(go_round())) continue;
  if (mismatch_ < tolerances_.enough) return std::nullopt;
  if (mismatch_ > 0.1) {
    fill(blank_);
    go_round();
  }
  return worst_;
}

}  // namespace retinasc

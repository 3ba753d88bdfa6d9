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

/// For a logarithm under this, log(a / b) is near enough to 2 (a - b) / (a + b), which is far quicker.
constexpr double small_logarithm = 0.4;

}  // namespace

SpatialLoop::SpatialLoop(const std::vector<std::span<double>>& guesses, Tolerances tolerances, int threads)
    : tolerances_{tolerances},
      images_(values_in(guesses)),
      steps_(images_.size()),
      chunks_{threads},
      anderson_{steps_.size(), threads} {
  std::size_t offset = 0;
  for (const std::span<double> guess : guesses) offset += signals_.emplace_back(Signal{guess, offset}).guess.size();
}

void SpatialLoop::fill(double value) {
  for (const Signal& signal : signals_) std::ranges::fill(signal.guess, value);
}

/// False if an image is not finite, or has run away.
bool SpatialLoop::measure_sizes() {
  for (std::size_t index = 0; index < signals_.size(); ++index) {
    Signal& signal = signals_[index];
    const auto extremes = [u = signal.guess, g = image(index)](std::size_t first, std::size_t end) {
      double size = 0;
      double depth = 0;
      double sum = 0;
#pragma omp simd reduction(max : size, depth) reduction(+ : sum)
      for (std::size_t i = first; i < end; ++i) {
        size = larger_of(size, std::abs(u[i]) + std::abs(g[i]));
        depth = larger_of(depth, larger_of(-u[i], -g[i]));
        sum += std::abs(g[i]);
      }
      return Chunks::Totals{std::isfinite(sum) ? size : INFINITY, depth};
    };
    const Chunks::Totals found = chunks_.reduce(signal.guess.size(), extremes, 0);
    signal.size = found[0];
    signal.lowest = -found[1];
    if (signal.size < 1e140) continue;
    worst_ = index;
    return false;
  }
  return true;
}

/// Goes halfway back to the last guess that had an image. A first guess of 0 may be a divisor, so 1 is tried instead.
bool SpatialLoop::recover() {
  mismatch_ = 1;
  ++failures_;
  if (rounds_ > 1) {
    if (failures_ > 40 || !anderson_.retreat(steps_)) return false;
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
    const bool turns_negative = signal.by_factors && signal.lowest < -factor_offset / 2 * signal.unit;
    // The differences of several signals must weigh alike. Otherwise they need only stay within the range of a float.
    const double decades = !signal.by_factors && signals_.size() > 1 ? 2 : 7;
    const bool has_drifted =
        signal.size > 0 && (signal.unit == 0 || std::abs(std::log10(signal.size / signal.unit)) > decades);
    if (!turns_negative && !has_drifted) continue;
    signal.by_factors &= !turns_negative;
    signal.unit = signal.size;
    anderson_.restart();
    norm_to_beat_ = INFINITY;
  }
}

/// Also notes its mismatch. Returns its norm, as a share of the signal's own.
double SpatialLoop::find_residual(std::size_t index) {
  const Signal& signal = signals_[index];
  const auto of_chunk = [&, u = signal.guess, g = image(index), residual = &steps_[signal.offset]](std::size_t first,
                                                                                                   std::size_t end) {
    const double least = 1e-3 * signal.size + 1e-12;
    // The difference is divided by the mean of the two, or else by the unit.
    const double of_sum = signal.by_factors ? 0.5 : 0;
    const double offset = signal.unit == 0 ? 1 : signal.by_factors ? factor_offset * signal.unit : signal.unit;
    double mismatch = 0;
    double squares = 0;
    double sizes = 0;
#pragma omp simd reduction(max : mismatch) reduction(+ : squares, sizes)
    for (std::size_t i = first; i < end; ++i) {
      const double size = std::abs(u[i]) + std::abs(g[i]);
      const double per_unit = 1 / (of_sum * size + offset);
      const double own = (g[i] - u[i]) * per_unit;
      residual[i] = static_cast<float>(own);
      mismatch = larger_of(mismatch, std::abs(g[i] - u[i]) / (size + least));
      squares += own * own;
      sizes += size * per_unit * size * per_unit;
    }
    for (std::size_t i = first; signal.by_factors && squares > small_logarithm * small_logarithm && i < end; ++i)
      if (std::abs(residual[i]) > small_logarithm)
        residual[i] = static_cast<float>(std::log((g[i] + offset) / (u[i] + offset)));
    return Chunks::Totals{squares, sizes, mismatch};
  };
  const Chunks::Totals found = chunks_.reduce(signal.guess.size(), of_chunk, 2);
  if (found[2] > mismatch_) worst_ = index;
  mismatch_ = std::max(mismatch_, found[2]);
  return found[0] > 0 ? std::sqrt(found[0] / found[1]) : 0;
}

void SpatialLoop::move(std::size_t index) {
  const Signal& signal = signals_[index];
  chunks_.reduce(
      signal.guess.size(), [&, u = signal.guess, steps = &steps_[signal.offset]](std::size_t first, std::size_t end) {
        const double unit = signal.unit;
        for (std::size_t i = first; i < end && !signal.by_factors; ++i) u[i] += unit * steps[i];
        for (std::size_t i = first; i < end && signal.by_factors; ++i) {
          const float step = steps[i];
          const double growth =
              std::abs(step) < small_logarithm ? 2 * step / (2 - step) : std::exp(std::min(step, 30.0F)) - 1.0;
          u[i] = larger_of(0, u[i] + (u[i] + factor_offset * unit) * growth);
        }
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
  if (!has_image || !measure_sizes()) return recover();
  choose_units();
  mismatch_ = 0;
  double distance = 0;
  for (std::size_t index = 0; index < signals_.size(); ++index) distance = std::max(distance, find_residual(index));
  if (mismatch_ < tolerances_.wanted) return false;
  if (++rounds_ == 1) {
    for (std::size_t i = 0; i < signals_.size(); ++i) std::ranges::copy(image(i), signals_[i].guess.begin());
    return true;
  }
  if (has_stalled(anderson_.step(steps_, distance < 0.1 || rounds_ > 30))) return false;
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

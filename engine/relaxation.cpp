#include "engine/relaxation.hpp"

#include <algorithm>
#include <cmath>

namespace retinasc {

// Plain iteration diverges round a negative feedback loop of gain above 1. Aitken's rule finds the share of each
// correction to take. A share of at most 1 keeps the guess among values that the signals really had.
bool Relaxation::improve(const std::vector<double>& image) {
  constexpr int most_rounds = 300;
  last_residual_.resize(guess_.size());
  double along = 0;
  double squared = 0;
  mismatch_ = 0;
  for (std::size_t i = 0; i < guess_.size(); ++i) {
    const double residual = image[i] - guess_[i];
    const double weight = 1 / (std::abs(image[i]) + std::abs(guess_[i]) + 1e-12);
    const double change = (residual - last_residual_[i]) * weight;
    along += last_residual_[i] * weight * change;
    squared += change * change;
    mismatch_ = std::max(mismatch_, std::abs(residual) * weight);
    last_residual_[i] = residual;
  }
  if (mismatch_ < 1e-14 || ++rounds_ > plain_rounds_ + most_rounds) return false;
  if (rounds_ <= plain_rounds_) {
    guess_ = image;
    return true;
  }
  const double share = squared > 0 ? -share_ * along / squared : share_;
  share_ = share > 0 ? std::clamp(share, 1e-3, 1.0) : share_ / 2;
  for (std::size_t i = 0; i < guess_.size(); ++i) guess_[i] += share_ * last_residual_[i];
  return true;
}

}  // namespace retinasc

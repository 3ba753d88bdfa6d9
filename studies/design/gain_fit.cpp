#include "studies/design/gain_fit.hpp"

#include <cminpack.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <span>

namespace retinasc {
namespace {

/// A number between two bounds, on a log scale, for any real number: so MINPACK needs no constraints.
double bounded_by(double low, double high, double free) {
  return low * std::pow(high / low, 1 / (1 + std::exp(-free)));
}

/// The least-squares problem for one number of zeros and of poles, with an unknown for each.
class GainProblem {
 public:
  GainProblem(const WantedGain& wanted, int zeros, int poles) : zeros_{zeros}, poles_{poles}, hertz_{wanted.frequency} {
    double total = 0;
    for (std::size_t i = 0; i < hertz_.size(); ++i) total += wanted.weight[i] * wanted.gain[i] * wanted.gain[i];
    for (std::size_t i = 0; i < hertz_.size(); ++i) {
      root_weight_.push_back(std::sqrt(wanted.weight[i] / total));
      target_.push_back(root_weight_[i] * wanted.gain[i]);
    }
  }

  /// The best of several starts, which are the same every time.
  GainFit solve() {
    constexpr int starts = 6;
    std::minstd_rand random;
    GainFit best;
    for (int start = 0; start < starts; ++start) {
      std::vector<double> unknowns(zeros_ + poles_);
      for (double& unknown : unknowns) unknown = 3.0 * static_cast<double>(random()) / std::minstd_rand::max() - 1.5;
      const GainFit fit = descend(unknowns);
      if (fit.mismatch < best.mismatch) best = fit;
    }
    return best;
  }

 private:
  GainFit descend(std::vector<double>& unknowns) {
    const auto callback = [](void* self, int rows, int count, const double* x, double* errors, int /*flag*/) {
      static_cast<GainProblem*>(self)->evaluate({x, x + count}, {errors, errors + rows});
      return 0;
    };
    const auto rows = static_cast<int>(hertz_.size());
    const int count = zeros_ + poles_;
    std::vector<double> errors(rows);
    std::vector<int> pivots(count);
    std::vector<double> work(rows * count + 5 * count + rows);
    // However it ends, the point is a valid filter, and its mismatch speaks for it.
    lmdif1(callback, this, rows, count, unknowns.data(), errors.data(), 1e-5, pivots.data(), work.data(),
           static_cast<int>(work.size()));
    return evaluate(unknowns, errors);
  }

  /// The best scale has a closed form, so it is no unknown.
  GainFit evaluate(std::span<const double> unknowns, std::span<double> errors) const {
    GainFit fit{{factors(unknowns.first(zeros_)), factors(unknowns.last(poles_))}};
    const auto dot = [&](const auto& other) {
      return std::inner_product(errors.begin(), errors.end(), other.begin(), 0.0);
    };
    for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = root_weight_[i] * fit.filter.gain(hertz_[i]);
    fit.scale = dot(target_) / dot(errors);
    for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = fit.scale * errors[i] - target_[i];
    fit.mismatch = std::sqrt(dot(errors));
    return fit;
  }

  /// The data say nothing of corners outside their band, and a sharp resonance would only follow their scatter.
  std::vector<FilterFactor> factors(std::span<const double> unknowns) const {
    constexpr double least_damping = 0.3;
    constexpr double most_damping = 5;
    const auto rate = [&](double free) {
      return 2 * std::numbers::pi * bounded_by(hertz_.front(), hertz_.back(), free);
    };
    std::vector<FilterFactor> found;
    for (std::size_t i = 0; i + 1 < unknowns.size(); i += 2) {
      const double damping = bounded_by(least_damping, most_damping, unknowns[i + 1]);
      const double tau = 2 * damping / rate(unknowns[i]);  // The rate is the sum of the two roots'.
      found.push_back({2 * damping * tau, tau * tau});
    }
    // Slowest first, so that each section pairs poles with zeros near them, and its signals stay of one size.
    std::sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.second > b.second; });
    if (unknowns.size() % 2 == 1) found.push_back({1 / rate(unknowns.back())});
    return found;
  }

  int zeros_;
  int poles_;
  std::vector<double> hertz_;
  std::vector<double> root_weight_;
  std::vector<double> target_;  ///< of unit length
};

}  // namespace

GainFit fit_gain(const WantedGain& wanted) {
  constexpr int most_poles = 6;
  constexpr int most_zeros = 4;
  constexpr double exact = 1e-5;      // about what the 6 digits of the written filter keep
  constexpr double as_good_as = 1.2;  // A smaller gain than this from more sections is put down to scatter.
  std::vector<GainFit> fits;
  double least = 1;
  for (int poles = 1; poles <= most_poles; ++poles)
    for (int zeros = 0; zeros <= std::min(poles, most_zeros); ++zeros) {
      least = std::min(least, fits.emplace_back(GainProblem{wanted, zeros, poles}.solve()).mismatch);
      if (least < exact) return fits.back();
    }
  return *std::find_if(fits.begin(), fits.end(),
                       [&](const GainFit& fit) { return fit.mismatch <= as_good_as * least; });
}

}  // namespace retinasc

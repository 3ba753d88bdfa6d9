// Stages that spread each cell's value over its surroundings.
#include <cmath>
#include <numbers>
#include <retinasc/models/models.hpp>

#include "models/spatial/fixed_terms.hpp"

namespace retinasc::models {
namespace {

SpatialOperation::Term gaussian_term(double gain, double sigma) {
  return {gain, SpatialOperation::Gaussian{sigma}, SpatialOperation::Gaussian{sigma}};
}

/// The sum of exp(-i^2 / (2 sigma^2)) over the whole numbers.
double sum_of_gaussian(double sigma) {
  if (sigma > 2) return std::sqrt(2 * std::numbers::pi) * sigma;
  double sum = 1;
  for (int i = 1; i < 20; ++i) sum += 2 * std::exp(-std::pow(i / sigma, 2) / 2);
  return sum;
}

/// exp(-r) is the integral of exp(-r^2 / (2 v)) sqrt(v / (2 pi)) exp(-v / 2) over log v. That is a mixture of Gaussians
/// of variance v, and the trapezoidal rule converges on it exponentially.
class ExponentialSpread final : public SpatialOperation {
 public:
  explicit ExponentialSpread(double length) : length_{length} {}

  std::vector<Term> terms(const Shape& /*input*/, double error) const override {
    const double spacing = std::pow(std::numbers::pi, 2) / std::log(80 / error);
    // What is narrower than a cell, or has next to no weight, stays in the cell itself.
    const double least_variance = std::max(std::pow(length_, -2) / (-2 * std::log(error)), std::pow(error, 2.0 / 3));
    std::vector<Term> terms{gaussian_term(1, 0)};
    double total = 1;
    for (int step = 0;; ++step) {
      const double variance = (4 - 2 * std::log(error)) * std::exp(-spacing * step);
      if (variance < least_variance) break;
      const double height = spacing * std::sqrt(variance / (2 * std::numbers::pi)) * std::exp(-variance / 2);
      const double sigma = length_ * std::sqrt(variance);
      terms[0].gain -= height;
      total += terms.emplace_back(gaussian_term(height * std::pow(sum_of_gaussian(sigma), 2), sigma)).gain - height;
    }
    for (Term& term : terms) term.gain /= total;
    return terms;
  }

 private:
  double length_;
};

}  // namespace

Model blur(const Parameters& parameters) {
  Model m{"blur", "A Gaussian blur of each channel, with the mosaic mirrored at its edges."};
  const Expr in = m.input("in", "any");
  const Expr sigma = m.parameter("sigma", 1, "1", cell_distances, "the standard deviation, in cells");
  m.set(parameters);
  m.output_spatial("out", in, std::make_shared<FixedTerms>(std::vector{gaussian_term(1, m.value(sigma))}));
  return m;
}

Model centre_surround(const Parameters& parameters) {
  Model m{"centre_surround", "A difference of Gaussians: a narrow blur, less a weight times a wide one."};
  const Expr in = m.input("in", "any");
  const Expr centre = m.parameter("centre", 1, "1", cell_distances, "sigma of the centre, in cells");
  const Expr surround = m.parameter("surround", 3, "1", cell_distances, "sigma of the surround, in cells");
  const Expr weight = m.parameter("weight", 1, "1", non_negative, "of the surround; at 1, a uniform frame gives 0");
  m.set(parameters);
  m.output_spatial("out", (1 - weight) * in,
                   std::make_shared<FixedTerms>(std::vector{gaussian_term(1, m.value(centre)),
                                                            gaussian_term(-m.value(weight), m.value(surround))}));
  return m;
}

Model exponential_spread(const Parameters& parameters) {
  Model m{"exponential_spread",
          "A mean over the surroundings, with weights that fall exponentially with the distance."};
  const Expr in = m.input("in", "any");
  const Expr length =
      m.parameter("length", 1, "1", cell_distances, "the distance over which they fall by a factor e, in cells");
  m.set(parameters);
  m.output_spatial("out", in, std::make_shared<ExponentialSpread>(m.value(length)));
  return m;
}

}  // namespace retinasc::models

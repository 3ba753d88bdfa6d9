// Stages that spread each cell's value over its surroundings.
#include <cmath>
#include <map>
#include <numbers>
#include <retinasc/models/models.hpp>

#include "models/spatial/fixed_terms.hpp"
#include "models/spatial/lengths.hpp"

namespace retinasc::models {
namespace {

SpatialOperation::Term gaussian_term(double gain, const Length& sigma, const MosaicScale& scale) {
  return {gain, SpatialOperation::Gaussian{sigma.along_y(scale)}, SpatialOperation::Gaussian{sigma.along_x(scale)}};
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
  /// One length, in cells down the columns and along the rows, and its share of the whole.
  struct Part {
    double share;
    double y;
    double x;
  };

  explicit ExponentialSpread(std::vector<Part> parts) : parts_{std::move(parts)} {}

  bool is_pointwise(const Shape& /*input*/) const override {
    return std::ranges::all_of(parts_, [](const Part& part) { return part.x == 0; });
  }

  std::vector<Term> terms(const Shape& /*input*/, double error) const override {
    // All lengths take their Gaussians from one ladder of widths, so those that they have in common are one term.
    std::map<std::pair<float, float>, Term> by_width;
    for (const Part& part : parts_)
      for (const Term& term : terms_of(part, error)) {
        const std::pair<float, float> width{std::get<Gaussian>(term.y).sigma, std::get<Gaussian>(term.x).sigma};
        if (const auto [known, is_new] = by_width.try_emplace(width, term); !is_new) known->second.gain += term.gain;
      }
    std::vector<Term> all;
    all.reserve(by_width.size());
    for (const auto& [width, term] : by_width) all.push_back(term);
    return all;
  }

 private:
  static std::vector<Term> terms_of(const Part& part, double error) {
    const double spacing = std::pow(std::numbers::pi, 2) / std::log(80 / error);
    // What is narrower than a cell, or has next to no weight, stays in the cell itself.
    const double least_variance =
        std::max(std::pow(std::max(part.x, part.y), -2) / (-2 * std::log(error)), std::pow(error, 2.0 / 3));
    const double greatest_variance = 4 - 2 * std::log(error);
    if (least_variance > greatest_variance) return {{part.share, Gaussian{}, Gaussian{}}};
    std::vector<Term> terms{{1, Gaussian{}, Gaussian{}}};
    double total = 1;
    for (auto rung = std::lround(std::log(greatest_variance * part.x * part.x) / spacing);; --rung) {
      const Gaussian x{std::exp(spacing * static_cast<double>(rung) / 2)};
      const Gaussian y{x.sigma * (part.y / part.x)};
      const double variance = std::pow(x.sigma / part.x, 2);
      if (variance < least_variance) break;
      const double height = spacing * std::sqrt(variance / (2 * std::numbers::pi)) * std::exp(-variance / 2);
      terms[0].gain -= height;
      terms.push_back({height * sum_of_gaussian(y.sigma) * sum_of_gaussian(x.sigma), y, x});
      total += terms.back().gain - height;
    }
    for (Term& term : terms) term.gain *= part.share / total;
    return terms;
  }

  std::vector<Part> parts_;
};

}  // namespace

Model blur(const Parameters& parameters) {
  Model m{"blur", "A Gaussian blur of each channel, with the mosaic mirrored at its edges."};
  const Expr in = m.input("in", "any");
  const Length sigma{m, parameters, "sigma", 1, cell_distances, "the standard deviation, in cells, deg or um"};
  m.set(parameters);
  m.output_spatial("out", in, with_lengths({sigma}, [=](const MosaicScale& scale) {
                     return std::make_shared<FixedTerms>(std::vector{gaussian_term(1, sigma, scale)});
                   }));
  return m;
}

Model centre_surround(const Parameters& parameters) {
  Model m{"centre_surround", "A difference of Gaussians: a narrow blur, less a weight times a wide one."};
  const Expr in = m.input("in", "any");
  const Length centre{m, parameters, "centre", 1, cell_distances, "sigma of the centre, in cells, deg or um"};
  const Length surround{m, parameters, "surround", 3, cell_distances, "sigma of the surround, in cells, deg or um"};
  const Expr weight = m.parameter("weight", 1, "1", non_negative, "of the surround; at 1, a uniform frame gives 0");
  m.set(parameters);
  const auto make = [=, gain = -m.value(weight)](const MosaicScale& scale) {
    return std::make_shared<FixedTerms>(
        std::vector{gaussian_term(1, centre, scale), gaussian_term(gain, surround, scale)});
  };
  m.output_spatial("out", (1 - weight) * in, with_lengths({centre, surround}, make));
  return m;
}

Model exponential_spread(const Parameters& parameters) {
  Model m{"exponential_spread",
          "A mean over the surroundings, with weights that fall exponentially with the distance."};
  const Expr in = m.input("in", "any");
  const Length first{m, parameters,     "length",
                     1, cell_distances, "over which they fall by a factor e, in cells, deg or um"};
  const Length second{m, parameters, "second_length", 1, cell_distances, "that of a second such mean"};
  const Expr weight = m.parameter("second_weight", 0, "1", within(0, 1), "the share of the whole that the second has");
  m.set(parameters);
  // A length with no share needs no scale.
  std::vector<Length> lengths;
  std::vector<double> shares;
  for (const auto& [length, share] : {std::pair{first, 1 - m.value(weight)}, std::pair{second, m.value(weight)}}) {
    if (share == 0) continue;
    lengths.push_back(length);
    shares.push_back(share);
  }
  m.output_spatial("out", in, with_lengths(lengths, [=](const MosaicScale& scale) {
                     std::vector<ExponentialSpread::Part> parts;
                     for (std::size_t i = 0; i < lengths.size(); ++i)
                       parts.push_back({shares[i], lengths[i].along_y(scale), lengths[i].along_x(scale)});
                     return std::make_shared<ExponentialSpread>(std::move(parts));
                   }));
  return m;
}

}  // namespace retinasc::models

#include "engine/spatial/axis_weights.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace retinasc {
namespace {

/// The sigma from which a coarse grid is quicker.
constexpr double coarse_from = 3;

/// In sigmas: how far a Gaussian must reach to leave out about `error` of its weight.
double gaussian_reach(double error) { return std::sqrt(-2 * std::log(error)) - 0.35; }

/// Between mirrors, any wider Gaussian gives the mean, as this one does.
double effective_sigma(double sigma, int length) { return std::min(sigma, 3.0 * length); }

/// A Gaussian about `centre`, at the whole numbers, with a sum of 1.
SpatialOperation::Taps gaussian_taps(double centre, double sigma, double error) {
  if (sigma == 0) return {};
  const double reach = gaussian_reach(error) * sigma + 0.5;
  SpatialOperation::Taps taps{static_cast<int>(std::ceil(centre - reach)), {}};
  for (int place = taps.first; place <= centre + reach; ++place)
    taps.weights.push_back(std::exp(-std::pow((place - centre) / sigma, 2) / 2));
  const double total = std::reduce(taps.weights.begin(), taps.weights.end());
  for (double& weight : taps.weights) weight /= total;
  return taps;
}

SpatialOperation::Taps taps_of(const SpatialOperation::Axis& axis, int length, double error) {
  const auto* gaussian = std::get_if<SpatialOperation::Gaussian>(&axis);
  return gaussian != nullptr ? gaussian_taps(0, effective_sigma(gaussian->sigma, length), error)
                             : std::get<SpatialOperation::Taps>(axis);
}

/// The cell that lies at a place on the endless axis between two mirrors.
int mirrored(long place, int length) {
  const long period = 2L * length;
  const long folded = (place % period + period) % period;
  return static_cast<int>(folded < length ? folded : period - 1 - folded);
}

WeightedRun folded_run(const SpatialOperation::Taps& taps, int shift, int length) {
  std::vector<int> cells(taps.weights.size());
  for (long i = 0; i < std::ssize(cells); ++i) cells[i] = mirrored(i + shift + taps.first, length);
  const auto [first, last] = std::ranges::minmax(cells);
  WeightedRun run{first, std::vector<double>(last - first + 1)};
  for (std::size_t i = 0; i < cells.size(); ++i) run.weights[cells[i] - first] += taps.weights[i];
  return run;
}

/// From `from` cells to `to` cells that span the same length. `sigma` counts in the former.
AxisMatrix gaussian_resampling(int from, int to, double sigma, double error) {
  AxisMatrix matrix(to);
  for (int cell = 0; cell < to; ++cell)
    matrix[cell] = folded_run(gaussian_taps((cell + 0.5) * from / to - 0.5, sigma, error), 0, from);
  return matrix;
}

AxisMatrix block_matrix(const SpatialOperation::Blocks& blocks) {
  AxisMatrix matrix(blocks.count());
  for (int block = 0; block < blocks.count(); ++block) {
    const int first = blocks.first + block * blocks.size;
    const int size = std::min(blocks.size, blocks.end - first);
    matrix[block] = {first, std::vector<double>(size, 1), blocks.mean ? size : 1.0};
  }
  return matrix;
}

AxisMatrix interpolation_matrix(int from, const SpatialOperation::Interpolation& onto, double error) {
  const int to = onto.count;
  const SpatialOperation::Taps blur = taps_of(onto.blur, from, error);
  AxisMatrix matrix(to);
  for (int cell = 0; cell < to; ++cell) {
    const double place = (cell + 0.5) * from / to - 0.5;
    const double share = place - std::floor(place);
    SpatialOperation::Taps taps = blur;
    if (share > 0) taps.weights.push_back(0);
    for (std::size_t i = 0; i < taps.weights.size(); ++i)
      taps.weights[i] += share * ((i > 0 ? blur.weights[i - 1] : 0) - taps.weights[i]);
    matrix[cell] = folded_run(taps, static_cast<int>(std::floor(place)), from);
  }
  return matrix;
}

}  // namespace

std::vector<AxisMatrix> matrices_of(const SpatialOperation::Axis& axis, int length, double error) {
  if (const auto* blocks = std::get_if<SpatialOperation::Blocks>(&axis)) return {block_matrix(*blocks)};
  if (const auto* onto = std::get_if<SpatialOperation::Interpolation>(&axis))
    return {interpolation_matrix(length, *onto, error)};
  if (const auto* gaussian = std::get_if<SpatialOperation::Gaussian>(&axis);
      gaussian != nullptr && gaussian->sigma >= coarse_from) {
    const double sigma = effective_sigma(gaussian->sigma, length);
    // On a grid of this spacing, the sum over the two Gaussians' product is its integral to within the error.
    const double spacing = std::numbers::pi * sigma / std::sqrt(2 * std::log(2 / error));
    const int coarse = static_cast<int>(std::ceil(length / spacing));
    const double each = sigma / std::numbers::sqrt2;
    return {gaussian_resampling(length, coarse, each, error),
            gaussian_resampling(coarse, length, each * coarse / length, error)};
  }
  const SpatialOperation::Taps taps = taps_of(axis, length, error);
  AxisMatrix matrix(length);
  for (int cell = 0; cell < length; ++cell) matrix[cell] = folded_run(taps, cell, length);
  return {matrix};
}

std::vector<double> cosine_gains(const SpatialOperation::Gaussian& gaussian, int length) {
  std::vector<double> gains(length);
  // From a sigma of 3 cells on, sampling at the cells changes no gain by as much as a rounding.
  const bool is_smooth = gaussian.sigma >= 3;
  const SpatialOperation::Taps taps = gaussian_taps(0, is_smooth ? 0 : gaussian.sigma, 1e-18);
  for (int cosine = 0; cosine < length; ++cosine) {
    const double frequency = std::numbers::pi * cosine / length;
    int place = taps.first;
    for (const double weight : taps.weights) gains[cosine] += weight * std::cos(frequency * place++);
    if (is_smooth) gains[cosine] = std::exp(-std::pow(gaussian.sigma * frequency, 2) / 2);
  }
  return gains;
}

std::vector<AxisMatrix> cosine_transforms(int length) {
  AxisMatrix there(length, {0, std::vector<double>(length)});
  AxisMatrix back = there;
  for (int cosine = 0; cosine < length; ++cosine)
    for (int cell = 0; cell < length; ++cell) {
      const double value = std::cos(std::numbers::pi * cosine * (cell + 0.5) / length);
      there[cosine].weights[cell] = value * (cosine == 0 ? 1 : 2) / length;
      back[cell].weights[cosine] = value;
    }
  return {there, back};
}

}  // namespace retinasc

#include "engine/spatial/term_pass.hpp"

#include <algorithm>
#include <map>

namespace retinasc {
namespace {

/// Rounded up to what the loops may write, which is a whole number of cache lines.
template <class Real>
std::size_t padded_length(std::size_t length) {
  constexpr std::size_t unit = rows::overrun_bytes / sizeof(Real);
  return (length + unit - 1) / unit * unit;
}

template <class Real>
Plane plane_of_rows(std::size_t count, std::size_t stride) {
  return {{static_cast<int>(count), static_cast<int>(stride)}, sizeof(Real) == sizeof(float)};
}

/// For each channel of a term's result, a run over the channels of its input.
AxisMatrix channel_matrix(const SpatialOperation::Term& term, int channels) {
  if (const auto& block = term.channels)
    return {{block->first, std::vector<double>(block->size, 1), 1.0 * block->size}};
  AxisMatrix matrix;
  for (const std::vector<double>& weights : term.mix) matrix.push_back({0, weights});
  for (int channel = 0; term.mix.empty() && channel < channels; ++channel) matrix.push_back({channel, {1}});
  return matrix;
}

/// For the values of a row, in which the channels of a pixel lie together.
AxisMatrix with_channels(const AxisMatrix& by_pixel, int channels, const AxisMatrix& by_channel) {
  AxisMatrix spread;
  for (const WeightedRun& run : by_pixel)
    for (const WeightedRun& across : by_channel) {
      WeightedRun own{run.first * channels + across.first,
                      std::vector<double>((run.weights.size() - 1) * channels + across.weights.size()),
                      run.divisor * across.divisor};
      for (std::size_t i = 0; i < run.weights.size(); ++i)
        for (std::size_t j = 0; j < across.weights.size(); ++j)
          own.weights[i * channels + j] = run.weights[i] * across.weights[j];
      spread.push_back(std::move(own));
    }
  return spread;
}

/// By the cosine down the columns, and then by that along the rows.
std::vector<double> cosine_gains_of_sum(std::span<const SpatialOperation::Term> gaussians, const Shape& input) {
  std::vector<double> gains(input.cells() / input.channels);
  for (const SpatialOperation::Term& term : gaussians) {
    const std::vector<double> across = cosine_gains(std::get<SpatialOperation::Gaussian>(term.x), input.width);
    auto gain = gains.begin();
    for (const double down : cosine_gains(std::get<SpatialOperation::Gaussian>(term.y), input.height))
      for (const double along : across) *gain++ += term.gain * down * along;
  }
  // Those that no rounding would show must not become subnormal numbers, which are slow.
  std::ranges::replace_if(
      gains, [](double gain) { return std::abs(gain) < 1e-18; }, 0);
  return gains;
}

}  // namespace

template <class Real>
StripScratch<Real>::StripScratch(std::size_t length)
    : stride_{padded_length<Real>(length) + 64 / sizeof(Real)},
      plane_{plane_of_rows<Real>(3 * rows::together, stride_)} {}

template <class Real>
TermPass<Real>::TermPass(const SpatialOperation::Term& term, const Shape& input, double error)
    : input_length_{input.cells() / input.height} {
  const std::vector<AxisMatrix> down = matrices_of(term.y, input.height, error);
  gather_ = in_strips(down[0]);
  if (down.size() > 1) spread_ = in_strips(down[1]);
  for (const AxisMatrix& by_pixel : matrices_of(term.x, input.width, error)) {
    const AxisMatrix matrix = with_channels(by_pixel, input.channels, channel_matrix(term, input.channels));
    along_.push_back(in_windows(matrix, along_.empty() ? term.gain : 1));
    if (!std::holds_alternative<SpatialOperation::Blocks>(term.x)) continue;
    for (const WeightedRun& run : down[0]) row_divisors_.push_back(static_cast<Real>(run.divisor));
    for (const WeightedRun& run : matrix) column_divisors_.push_back(static_cast<Real>(run.divisor));
  }
}

template <class Real>
TermPass<Real>::TermPass(std::span<const SpatialOperation::Term> gaussians, const Shape& input)
    : input_length_{input.cells() / input.height} {
  const std::vector<AxisMatrix> down = cosine_transforms(input.height);
  gather_ = in_strips(down[0]);
  spread_ = in_strips(down[1]);
  for (const AxisMatrix& by_pixel : cosine_transforms(input.width))
    along_.push_back(
        in_windows(with_channels(by_pixel, input.channels, channel_matrix(gaussians[0], input.channels)), 1));
  const std::vector<double> gains = cosine_gains_of_sum(gaussians, input);
  cosine_gains_.resize(gather_.size() * rows::together * input_length_);
  for (std::size_t cell = 0; cell < input.cells(); ++cell)
    cosine_gains_[cell] = static_cast<Real>(gains[cell / input.channels]);
}

template <class Real>
auto TermPass<Real>::in_strips(const AxisMatrix& matrix) -> std::vector<StripWeights> {
  std::vector<StripWeights> strips;
  for (std::size_t top = 0; top < matrix.size(); top += rows::together) {
    const std::span<const WeightedRun> runs{&matrix[top], std::min(rows::together, matrix.size() - top)};
    StripWeights& strip = strips.emplace_back();
    strip.first = std::ranges::min_element(runs, {}, &WeightedRun::first)->first;
    for (std::size_t row = 0; row < runs.size(); ++row) {
      const std::size_t offset = runs[row].first - strip.first;
      const std::vector<double>& weights = runs[row].weights;
      strip.weights.resize(std::max(strip.weights.size(), (offset + weights.size()) * rows::together));
      for (std::size_t i = 0; i < weights.size(); ++i)
        strip.weights[(offset + i) * rows::together + row] = static_cast<Real>(weights[i]);
    }
  }
  return strips;
}

template <class Real>
auto TermPass<Real>::in_windows(const AxisMatrix& matrix, double gain) const -> RowWeights {
  const std::size_t width = loops_->width;
  std::vector<rows::Window> windows;
  std::map<std::vector<Real>, std::size_t> places;
  std::vector<Real> all;
  for (std::size_t x = 0; x < matrix.size(); x += width) {
    const std::span<const WeightedRun> runs{&matrix[x], std::min(width, matrix.size() - x)};
    const std::size_t first = std::ranges::min_element(runs, {}, &WeightedRun::first)->first;
    std::vector<Real> weights;
    for (std::size_t lane = 0; lane < runs.size(); ++lane) {
      const std::size_t offset = runs[lane].first - first;
      weights.resize(std::max(weights.size(), (offset + runs[lane].weights.size()) * width));
      for (std::size_t i = 0; i < runs[lane].weights.size(); ++i)
        weights[(offset + i) * width + lane] = static_cast<Real>(gain * runs[lane].weights[i]);
    }
    const auto [place, is_new] = places.try_emplace(weights, all.size());
    if (is_new) all.insert(all.end(), weights.begin(), weights.end());
    windows.push_back({first, weights.size() / width, place->second});
  }
  RowWeights along{matrix.size(), std::move(windows), plane_of_rows<Real>(1, all.size())};
  std::ranges::copy(all, static_cast<Real*>(along.weights.data()));
  return along;
}

template <class Real>
void TermPass<Real>::make_room(std::size_t planes) {
  while (!spread_.empty() && coarse_.size() < planes)
    coarse_.push_back(plane_of_rows<Real>(gather_.size() * rows::together, padded_length<Real>(along_.back().length)));
}

template <class Real>
void TermPass<Real>::make_coarse(const Real* in, std::size_t plane, std::size_t strip, StripScratch<Real>& scratch) {
  const std::size_t stride = coarse_[plane].shape().width;
  filter(in, strip, {static_cast<Real*>(coarse_[plane].data()) + strip * rows::together * stride, stride}, scratch,
         false);
}

template <class Real>
void TermPass<Real>::add_strip(const Real* in, std::size_t plane, std::size_t strip, StripScratch<Real>& scratch,
                               bool is_first) const {
  if (spread_.empty()) return filter(in, strip, scratch.sum(), scratch, !is_first);
  const StripWeights& own = spread_[strip];
  const std::size_t stride = coarse_[plane].shape().width;
  loops_->combine(static_cast<const Real*>(coarse_[plane].data()) + own.first * stride, stride,
                  own.weights.size() / rows::together, own.weights.data(), scratch.sum(), along_.back().length,
                  !is_first);
}

template <class Real>
void TermPass<Real>::filter(const Real* in, std::size_t strip, rows::Strip<Real> out, StripScratch<Real>& scratch,
                            bool add) const {
  const StripWeights& down = gather_[strip];
  loops_->combine(in + down.first * input_length_, input_length_, down.weights.size() / rows::together,
                  down.weights.data(), scratch.line(0), input_length_, false);
  for (std::size_t i = 0; i < along_.size(); ++i) {
    const bool is_last = i + 1 == along_.size();
    loops_->slide(scratch.line(i), along_[i].windows.data(), static_cast<const Real*>(along_[i].weights.data()),
                  is_last ? out : scratch.line(1), along_[i].length, is_last && add);
    for (std::size_t row = 0; !is_last && !cosine_gains_.empty() && row < rows::together; ++row) {
      Real* values = scratch.line(1).first + row * scratch.line(1).stride;
      const Real* gains = &cosine_gains_[(strip * rows::together + row) * input_length_];
#pragma omp simd
      for (std::size_t x = 0; x < input_length_; ++x) values[x] *= gains[x];
    }
  }
  // A mean is divided only once, so that of whole numbers is exact.
  for (std::size_t row = strip * rows::together; row < std::min(row_divisors_.size(), (strip + 1) * rows::together);
       ++row)
    for (std::size_t x = 0; x < column_divisors_.size(); ++x)
      out.first[row % rows::together * out.stride + x] /= row_divisors_[row] * column_divisors_[x];
}

template class StripScratch<float>;
template class StripScratch<double>;
template class TermPass<float>;
template class TermPass<double>;

}  // namespace retinasc

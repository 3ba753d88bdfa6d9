#include "engine/spatial/spatial_filter.hpp"

#include <algorithm>
#include <cmath>

#include "engine/spatial/term_pass.hpp"
#include "engine/spatial/threads.hpp"

namespace retinasc {

class SpatialFilter::Passes {
 public:
  virtual ~Passes() = default;
  virtual rows::Bounds bounds_of(const Plane& plane) const = 0;
  virtual void run(std::span<const Plane* const> in, std::span<Plane* const> out, rows::Bounds bounds,
                   std::span<rows::Sizes> sizes) = 0;
};

namespace {

/// The share of the weights that may be wrong: a few roundings of a float, and in double precision less than any
/// tolerance that a mosaic is likely to have.
constexpr double error_of_weights(bool single) { return single ? 6e-7 : 2e-9; }

/// NaN counts as larger.
double larger_size(double a, double b) { return std::isnan(a) || a > b ? a : b; }

/// Whether terms are a mixture of Gaussians, as an exponential spread is, and not just a blur or two.
bool are_many_gaussians(const std::vector<SpatialOperation::Term>& terms) {
  return terms.size() > 2 && std::ranges::all_of(terms, [](const SpatialOperation::Term& term) {
           return std::holds_alternative<SpatialOperation::Gaussian>(term.y) &&
                  std::holds_alternative<SpatialOperation::Gaussian>(term.x);
         });
}

/// Through cosines, a cell costs two products for each row and each value of a row. Term by term, each Gaussian costs
/// about as much as the products below, of which those along a row grow with the channels.
bool are_cosines_quicker(std::size_t gaussians, const Shape& input) {
  return 2.0 * (input.height + input.width * input.channels) <
         static_cast<double>(gaussians) * (25 + 10 * input.channels);
}

template <class Real>
std::vector<TermPass<Real>> passes_of(const std::vector<SpatialOperation::Term>& terms, const Shape& input) {
  const double error = error_of_weights(sizeof(Real) == sizeof(float));
  const bool is_mixture = are_many_gaussians(terms);
  std::vector<TermPass<Real>> passes;
  if (is_mixture && are_cosines_quicker(terms.size(), input)) {
    passes.emplace_back(terms, input);
    return passes;
  }
  passes.reserve(terms.size());
  for (const SpatialOperation::Term& term : terms) {
    // The terms of a mixture share the error equally, so a faint one is cut short sooner and has a coarser grid.
    const double share = is_mixture ? std::abs(term.gain) * static_cast<double>(terms.size()) : 1;
    passes.emplace_back(term, input, error / std::clamp(share, 100 * error, 1.0));
  }
  return passes;
}

/// Each thread takes a band of rows, a strip at a time, and sums all the terms for it while it is in the cache.
template <class Real>
class PassesIn final : public SpatialFilter::Passes {
 public:
  PassesIn(const std::vector<SpatialOperation::Term>& terms, const Shape& input, const Shape& output, int threads)
      : height_(std::max(output.height, 1)),
        length_{output.cells() / height_},
        threads_{threads_for(input.cells(), threads)},
        terms_{passes_of<Real>(terms, input)} {
    scratch_.reserve(threads_);
    for (int thread = 0; thread < threads_; ++thread)
      scratch_.emplace_back(std::max(input.cells() / input.height, length_));
  }

  rows::Bounds bounds_of(const Plane& plane) const override {
    return loops_.bounds(values_of(&plane), plane.shape().cells());
  }

  void run(std::span<const Plane* const> in, std::span<Plane* const> out, rows::Bounds bounds,
           std::span<rows::Sizes> sizes) override {
    for (TermPass<Real>& term : terms_) term.make_room(in.size());
    found_.assign(threads_ * in.size(), {});
    const bool has_coarse = std::ranges::any_of(terms_, &TermPass<Real>::coarse_strips);
    as_team(threads_, [&](Teammate self) {
      for (std::size_t plane = 0; plane < in.size(); ++plane)
        for (TermPass<Real>& term : terms_)
          for (auto [strip, end] = self.share_of(term.coarse_strips()); strip < end; ++strip)
            term.make_coarse(values_of(in[plane]), plane, strip, scratch_[self.index]);
      if (has_coarse) self.wait_for_others();
      for (std::size_t plane = 0; plane < in.size(); ++plane)
        found_[self.index * in.size() + plane] =
            finish(values_of(in[plane]), plane, static_cast<Real*>(out[plane]->data()), bounds, self);
    });
    std::ranges::fill(sizes, rows::Sizes{});
    for (std::size_t i = 0; i < found_.size(); ++i) merge(sizes[i % in.size()], found_[i]);
  }

 private:
  static const Real* values_of(const Plane* plane) { return static_cast<const Real*>(plane->data()); }

  static void merge(rows::Sizes& sizes, rows::Sizes more) {
    sizes = {larger_size(sizes.value, more.value), larger_size(sizes.change, more.change)};
  }

  rows::Sizes finish(const Real* in, std::size_t plane, Real* out, rows::Bounds bounds, Teammate self) {
    StripScratch<Real>& scratch = scratch_[self.index];
    rows::Sizes sizes;
    for (auto [strip, end] = self.share_of((height_ + rows::together - 1) / rows::together); strip < end; ++strip) {
      for (const TermPass<Real>& term : terms_) term.add_strip(in, plane, strip, scratch, &term == terms_.data());
      const std::size_t row = strip * rows::together;
      merge(sizes,
            loops_.store(scratch.sum(), std::min(rows::together, height_ - row), out + row * length_, length_, bounds));
    }
    return sizes;
  }

  const rows::Loops<Real>& loops_ = rows::loops<Real>();
  std::size_t height_;
  std::size_t length_;  ///< of a row of the result, with all its channels
  int threads_;
  std::vector<TermPass<Real>> terms_;
  std::vector<StripScratch<Real>> scratch_;  ///< by thread
  std::vector<rows::Sizes> found_;           ///< by thread, then by plane
};

/// The sum of an axis's weights, and that of their magnitudes.
std::pair<double, double> totals_of(const SpatialOperation::Axis& axis) {
  if (const auto* blocks = std::get_if<SpatialOperation::Blocks>(&axis); blocks != nullptr && !blocks->mean)
    return {NAN, blocks->size};
  const auto* taps = std::get_if<SpatialOperation::Taps>(&axis);
  if (taps == nullptr) return {1, 1};
  std::pair<double, double> totals;
  for (const double weight : taps->weights) totals = {totals.first + weight, totals.second + std::abs(weight)};
  return totals;
}

/// The same across the channels. The sum is NaN where it differs between those of the result.
std::pair<double, double> totals_of(const std::vector<std::vector<double>>& mix) {
  if (mix.empty()) return {1, 1};
  std::pair<double, double> totals = totals_of(SpatialOperation::Taps{0, mix[0]});
  for (const std::vector<double>& weights : mix) {
    const auto [sum, magnitude] = totals_of(SpatialOperation::Taps{0, weights});
    totals = {sum == totals.first ? sum : NAN, std::max(magnitude, totals.second)};
  }
  return totals;
}

}  // namespace

SpatialFilter::SpatialFilter(const SpatialOperation& operation, const Shape& input, bool single, int threads)
    : shape_{operation.shape(input)}, single_{single}, results_{shape_, single} {
  const std::vector<SpatialOperation::Term> terms = operation.terms(input, error_of_weights(single));
  for (const SpatialOperation::Term& term : terms) {
    *uniform_gain_ += term.gain * totals_of(term.y).first * totals_of(term.x).first * totals_of(term.mix).first;
    largest_gain_ +=
        std::abs(term.gain) * totals_of(term.y).second * totals_of(term.x).second * totals_of(term.mix).second;
  }
  is_average_ = std::abs(*uniform_gain_ - 1) < 1e-14 && std::abs(largest_gain_ - 1) < 1e-14;
  if (std::isnan(*uniform_gain_)) uniform_gain_.reset();
  if (single)
    passes_ = std::make_unique<PassesIn<float>>(terms, input, shape_, threads);
  else
    passes_ = std::make_unique<PassesIn<double>>(terms, input, shape_, threads);
}

SpatialFilter::~SpatialFilter() = default;

Field SpatialFilter::apply(const Field& input) {
  const Plane* in = input.plane();
  if (in == nullptr || in->single() != single_) {
    if (!converted_) converted_.emplace(input.shape(), single_);
    input.copy_to(*converted_);
    in = &*converted_;
  }
  rows::Bounds bounds = passes_->bounds_of(*in);
  if (!is_average_) {
    const double uniform = uniform_gain_.value_or(0) * bounds.low;
    bounds = uniform_gain_ && bounds.low == bounds.high ? rows::Bounds{uniform, uniform} : rows::Bounds{};
  }
  const std::shared_ptr<Plane> result = results_.take();
  Plane* out = result.get();
  rows::Sizes sizes;
  passes_->run({&in, 1}, {&out, 1}, bounds, {&sizes, 1});
  is_finite_ = std::isfinite(sizes.value);
  return shape_.is_mosaic() ? Field{result} : Field{(*result)[0]};
}

void SpatialFilter::apply(std::span<const Plane* const> in, std::span<Plane* const> out, std::span<rows::Sizes> sizes) {
  passes_->run(in, out, {}, sizes);
}

}  // namespace retinasc

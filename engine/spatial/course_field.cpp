#include "engine/spatial/course_field.hpp"

#include <cmath>

#include "engine/spatial/threads.hpp"

namespace retinasc {
namespace {

course::Terms<double> only_term(std::size_t index) {
  course::Terms<double> terms{};
  terms[index] = 1;
  return terms;
}

using MixWeights = std::array<double, CourseField::open_terms * course::term_count>;

template <class Real>
void mix_planes(const course::Terms<Plane*>& planes, const MixWeights& weights, int threads) {
  course::Terms<Real*> values{};
  std::ranges::transform(planes, values.begin(), [](Plane* plane) { return static_cast<Real*>(plane->data()); });
  std::array<Real, std::tuple_size_v<MixWeights>> narrow{};
  std::ranges::transform(weights, narrow.begin(), [](double weight) { return static_cast<Real>(weight); });
  constexpr std::size_t piece = 64;
  const std::size_t cells = planes[0]->shape().cells();
  const rows::Loops<Real>& loops = rows::loops<Real>();
  as_team(threads_for(cells, threads), [&](Teammate self) {
    const auto [first, end] = self.share_of((cells + piece - 1) / piece);
    loops.mix(values.data(), narrow.data(), first * piece, std::min(end * piece, cells));
  });
}

}  // namespace

CourseField::CourseField(const Shape& shape, bool single) {
  planes_.reserve(course::term_count);
  for (std::size_t i = 0; i < course::term_count; ++i) planes_.emplace_back(shape, single);
}

void CourseField::hold(const Field& value) {
  for (std::size_t i = 0; i < planes_.size(); ++i) i < 2 ? value.copy_to(planes_[i]) : planes_[i].fill(0);
  sizes_ = {};
}

void CourseField::filter(SpatialFilter& stage, const CourseField& source) {
  std::array<const Plane*, open_terms> in{};
  std::array<Plane*, open_terms> out{};
  for (std::size_t i = 0; i < open_terms; ++i) {
    in[i] = &source.planes_[i + 1];
    out[i] = &planes_[i + 1];
  }
  stage.apply(in, out, sizes_);
}

void CourseField::filter(SpatialFilter& stage, const CourseField& source, std::size_t from, std::size_t to) {
  const Plane* in = &source.planes_[from];
  Plane* out = &planes_[to];
  stage.apply({&in, 1}, {&out, 1}, {&sizes_[to - 1], 1});
}

void CourseField::extrapolate(double ratio, int threads) {
  // A bend that would outgrow the signal is noise, or tells of a corner. Either way it is no guide.
  std::size_t kept = 2;
  while (kept < course::term_count &&
         sizes_[kept - 1].value * std::abs(course::value(only_term(kept), 1 + ratio)) < sizes_[0].value)
    ++kept;
  recast(1, ratio, kept, threads);
}

void CourseField::shorten(double share, int threads) {
  if (share > 0) return recast(0, share, course::term_count, threads);
  // The open terms may not be finite.
  planes_[1].assign(planes_[0]);
  for (std::size_t i = 2; i < planes_.size(); ++i) planes_[i].fill(0);
}

/// The new stretch begins at the share `from` of the old, which is 0 or 1. So one of the old ends is the new start, and
/// the other makes way for the new end.
void CourseField::recast(double from, double length, std::size_t kept_terms, int threads) {
  const std::size_t stays = from == 0 ? 0 : 1;
  const std::array order{1 - stays, std::size_t{2}, std::size_t{3}, std::size_t{4}};
  MixWeights weights{};
  weights[course::term_count - 1] = 1;
  for (std::size_t j = 0; j < order.size() && order[j] < kept_terms; ++j) {
    course::Terms<double> values{};
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = course::value(only_term(order[j]), from + length * course::points[i]);
    const course::Terms<double> terms = course::through(values);
    for (std::size_t i = 0; i < open_terms; ++i) weights[i * course::term_count + j] = terms[i + 1];
  }
  if (stays == 1) take_end_as_start();
  const course::Terms<Plane*> planes{&planes_[1], &planes_[2], &planes_[3], &planes_[4], planes_.data()};
  planes_[0].single() ? mix_planes<float>(planes, weights, threads) : mix_planes<double>(planes, weights, threads);
}

}  // namespace retinasc

#pragma once

#include "engine/network/course.hpp"
#include "engine/spatial/spatial_filter.hpp"

namespace retinasc {

/// The course of a signal in every cell, through one stretch of time.
class CourseField {
 public:
  /// How many terms a stretch must find. Its start is the end of the one before.
  static constexpr std::size_t open_terms = course::term_count - 1;

  CourseField(const Shape& shape, bool single);

  /// In the order of course::Terms.
  const Plane& term(std::size_t index) const { return planes_[index]; }
  Plane& term(std::size_t index) { return planes_[index]; }

  /// Of each open term, as `filter` last found them.
  const std::array<rows::Sizes, open_terms>& sizes() const { return sizes_; }

  /// Makes it constant.
  void hold(const Field& value);

  /// Makes its open terms the result of a spatial stage on those of `source`.
  void filter(SpatialFilter& stage, const CourseField& source);

  /// The same from one term of `source` to one of its own.
  void filter(SpatialFilter& stage, const CourseField& source, std::size_t from, std::size_t to);

  /// Makes it a guess for the stretch that follows, which is `ratio` times as long, by extrapolation.
  void extrapolate(double ratio, int threads);
  /// The same with no guess, so that the open terms mean nothing.
  void take_end_as_start() { std::swap(planes_[0], planes_[1]); }

  /// Makes it a guess for the same stretch, cut to `share` of its length. With 0 it is constant.
  void shorten(double share, int threads);

 private:
  void recast(double from, double length, std::size_t kept_terms, int threads);

  std::vector<Plane> planes_;
  std::array<rows::Sizes, open_terms> sizes_{};
};

}  // namespace retinasc

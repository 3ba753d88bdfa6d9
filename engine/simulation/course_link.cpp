#include "engine/simulation/course_link.hpp"

#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

/// In s. However weakly a course has acted so far, it is followed as if it drove a filter of this time constant.
constexpr double slowest_reader = 0.1;

/// The errors of a course are known at their largest, but a state takes their mean, which is about this share of that.
constexpr double mean_share = 0.25;

}  // namespace

void CourseLink::tell_readers() {
  for (const Reader& reader : readers_) {
    if (filter_.shape().is_mosaic()) {
      reader.mosaic->follow(reader.course, course_);
      continue;
    }
    const System::Course& own = reader.part->system().courses[reader.course];
    reader.part->set_input(own.input, course_.term(0)[0]);
    for (std::size_t i = 0; i < CourseField::open_terms; ++i)
      reader.part->set_input(own.further_terms + i, course_.term(i + 1)[0]);
  }
}

void CourseLink::restart(const Field& value) {
  course_.hold(value);
  length_ = 0;
  is_past_ = false;
  tell_readers();
}

void CourseLink::begin_stretch(Ticks length, bool needs_guess) {
  const double ratio = is_trusted_ && length_ != 0 ? static_cast<double>(length) / static_cast<double>(length_) : 0;
  if (is_past_ && needs_guess && is_trusted_) {
    course_.extrapolate(ratio, threads_);
  } else {
    if (is_past_) course_.take_end_as_start();
    if (needs_guess) course_.shorten(ratio, threads_);
  }
  is_trusted_ = true;
  is_past_ = false;
  length_ = length;
  if (needs_guess) tell_readers();
}

bool CourseLink::update() {
  const CourseLink* upstream = source_.upstream;
  course_.filter(filter_, upstream != nullptr ? upstream->course_ : source_.part->course_of(source_.followed));
  check_ = upstream != nullptr ? upstream->check_ : source_.part->check_of(source_.followed);
  check_ = {check_.missed * filter_.largest_gain(), check_.rounding * filter_.largest_gain()};
  const bool is_finite =
      std::ranges::all_of(course_.sizes(), [](rows::Sizes sizes) { return std::isfinite(sizes.value); });
  is_trusted_ = is_finite;
  if (is_finite) tell_readers();
  return is_finite;
}

void CourseLink::update_term(std::size_t term) {
  if (source_.upstream != nullptr)
    course_.filter(filter_, source_.upstream->course_, term, term);
  else
    course_.filter(filter_, source_.part->course_of(source_.followed), 1, term);
  is_trusted_ = false;
}

void CourseLink::go_on() {
  peak_ = std::max(peak_, size());
  size_at_start_ = course_.sizes()[0].value;
  is_past_ = true;
}

/// As for a state, but it is the largest in the whole mosaic, since a spatial stage mixes the cells.
double CourseLink::size() const {
  return std::max({size_at_start_, course_.sizes()[0].value, is_trusted_ ? course_.sizes()[1].value : 0,
                   smallest_scale * peak_, check_.missed, 1e-150});
}

double CourseLink::weight(bool at_points) const {
  const double seconds = to_seconds(length_);
  double largest = 0;
  for (const Reader& reader : readers_) {
    if (reader.is_watched || (at_points && reader.passes_on)) largest = std::max(largest, 1 / size());
    if (reader.mosaic == nullptr) continue;
    const double effect = reader.mosaic->effect_of(reader.course, size(), seconds);
    largest = std::max(largest, mean_share * std::max(effect, seconds / (seconds + slowest_reader) / size()));
  }
  return largest;
}

double CourseLink::change() const {
  double total = 0;
  for (const rows::Sizes sizes : course_.sizes()) total += sizes.change;
  return std::max(total - 2 * check_.rounding, 0.0) * weight(true);
}

// The first bend that is left out is smaller than the last by about as much as that is than the one before. At a corner
// or a jump they do not fall off, and there the error's mean is as large as they are. One cell's corner can hide among
// the smooth bends of others, so where there can be one, none is taken to fall off.
double CourseLink::error() const {
  const double cubic = course_.sizes()[2].value;
  const double quartic = std::max(course_.sizes()[3].value - check_.rounding, 0.0);
  const double ratio = quartic < cubic && !roughness_.at_any_time ? quartic / cubic : 1;
  const double left_out = quartic * std::min(ratio + 8 * ratio * ratio * ratio, 1 / mean_share);
  return std::max(left_out, (check_.missed - check_.rounding) / mean_share) * weight(false);
}

}  // namespace retinasc

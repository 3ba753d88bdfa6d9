#include "engine/mosaic/field_check.hpp"

#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

/// Merson's estimate is the true error for linear equations, and several times that for others. The steps' errors add
/// up, so a tighter tolerance, which has more steps, allows each a smaller share. The error of a whole run is then in
/// proportion to the tolerance.
double error_of_step(double tolerance) { return 2 * tolerance * std::min(1.0, std::cbrt(tolerance / 5e-5)); }

/// The error must also be small beside the change itself. Otherwise steps would grow at rest until they were unstable,
/// and rounding would grow with them until it reached the tolerance.
constexpr double share_of_change = 1e-3;

}  // namespace

FieldCheck::FieldCheck(const CellProgram& program, double tolerance)
    : program_{program},
      tolerance_{
          std::max(error_of_step(tolerance), program.single ? rounding_of_step<float> / 2 : rounding_of_step<double>)},
      states_(program.field_step ? program.field_step->checks.size() : 0) {}

void FieldCheck::take_step(const CellArray& cells) {
  is_finite_ = cells.measure(program_.field_step->not_finite) == 0;
  for (std::size_t i = 0; i < states_.size(); ++i) {
    const CellProgram::FieldStep::Check& places = program_.field_step->checks[i];
    Measures& own = states_[i];
    own.error = cells.measure(places.error);
    own.relative_error = places.relative_error ? cells.measure(*places.relative_error) : 0;
    own.change = cells.measure(places.change);
    own.size = cells.measure(places.size);
  }
}

void FieldCheck::take_terms(const CellArray& cells, double seconds) {
  for (std::size_t i = 0; i < states_.size(); ++i)
    states_[i].terms = cells.measure(program_.field_step->checks[i].terms) / seconds;
}

void FieldCheck::keep_step() {
  for (Measures& own : states_) own.peak = std::max(own.peak, own.size);
}

void FieldCheck::forget_step() {
  for (Measures& own : states_) own.size = 0;
}

double FieldCheck::error(double seconds) const {
  if (!is_finite_) return HUGE_VAL;
  const double rounding = program_.single ? rounding_of_step<float> : rounding_of_step<double>;
  // As in a tile, a step of under a microsecond lets a state rise from 0.
  const double least_size = seconds < 1e-6 ? 1 : 1e-150;
  double worst = 0;
  for (const Measures& own : states_) {
    const double floor = smallest_scale * std::max(own.peak, least_size);
    const double allowed = std::min(tolerance_ * own.size, share_of_change * own.change + rounding / 8 * own.size) +
                           tolerance_ * floor + rounding * own.terms * seconds;
    worst = std::max({worst, own.error / allowed, own.relative_error / tolerance_});
  }
  return worst;
}

}  // namespace retinasc

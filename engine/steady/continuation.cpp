#include "engine/steady/continuation.hpp"

namespace retinasc {
namespace {

/// From this length on, a step is as good as Newton's for all but the slowest of states.
constexpr double newton_step = 1e15;
constexpr double rounding_share = std::numeric_limits<double>::epsilon();

bool all_finite(const Vector& x) {
  return std::all_of(x.begin(), x.end(), [](double value) { return std::isfinite(value); });
}

}  // namespace

Continuation::Continuation(OdeSystem& ode, double* values, bool pinned, bool bounded)
    : ode_{ode}, values_{values}, pinned_{pinned}, bounded_{bounded} {
  for (Vector* vector : {&x_, &f_, &next_, &next_f_, &step_, &defect_}) vector->resize(ode.size());
}

bool Continuation::follow_dynamics() {
  guess(0);
  if (!all_finite(f_)) guess(1);
  const Vector first_guess = x_;
  const bool found = all_finite(f_) && converge(1e-3) && (bounded_ || decays());
  ode_.store(found ? x_ : first_guess, values_);
  return found;
}

bool Continuation::stretch_one_step() {
  guess(1);
  const Vector origin = x_;
  double reached = 0;
  double dt = 1e-3;
  for (int tries = 0; tries < 2000 && reached < newton_step && dt > reached * (1 + 1e-6); ++tries) {
    const double stretch = reached > 0 ? dt / reached : 0;
    if (solve_step(origin, dt)) {
      reached = dt;
      dt *= std::clamp(stretch * stretch, stretch > 0 ? 1.0 : 2.0, 100.0);
    } else {
      dt = reached > 0 ? reached * std::sqrt(stretch) : dt / 100;
    }
  }
  residual(x_, f_);
  const bool found = reached >= newton_step && converge(newton_step);
  ode_.store(found ? x_ : origin, values_);
  return found;
}

/// Newton's method for x = origin + dt f(x). It moves x only if it succeeds.
bool Continuation::solve_step(const Vector& origin, double dt) {
  next_ = x_;
  for (int iteration = 0; iteration < 20; ++iteration) {
    ode_.linearise(next_, values_);
    residual(next_, step_);
    for (std::size_t i = 0; i < x_.size(); ++i) step_[i] -= (next_[i] - origin[i]) / dt;
    ode_.factor(1 / dt);
    ode_.solve(step_);
    if (!all_finite(step_)) return false;
    bool done = true;
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const Range& range = ode_.state(i).range;
      const double wanted = next_[i] + step_[i];
      done = done && std::abs(step_[i]) <= 1e-7 * (std::abs(wanted) + 1e-12);
      next_[i] = range.contains(wanted) ? wanted : std::lerp(next_[i], std::clamp(wanted, range.low, range.high), 0.99);
    }
    if (!done) continue;
    x_.swap(next_);
    return true;
  }
  return false;
}

void Continuation::guess(double fallback) {
  for (std::size_t i = 0; i < x_.size(); ++i) {
    const System::State& state = ode_.state(i);
    x_[i] = state.initial.value_or(std::clamp(fallback, state.range.low, state.range.high));
  }
  residual(x_, f_);
}

void Continuation::residual(const Vector& x, Vector& f) const {
  ode_.evaluate(x, f, values_);
  for (std::size_t i = 0; i < f.size(); ++i)
    if (is_pinned(i)) f[i] = 0;
}

double Continuation::relative_size(const Vector& change) const {
  double largest = 0;
  for (std::size_t i = 0; i < change.size(); ++i)
    if (!is_pinned(i))
      largest = std::max(largest, std::abs(change[i]) / (std::abs(x_[i]) + std::abs(next_[i]) + 1e-12));
  return largest;
}

/// Whether every rate is down to the rounding error of its terms.
bool Continuation::is_steady() {
  std::fill(defect_.begin(), defect_.end(), 0);
  for (std::size_t k = 0; k < ode_.jacobian().size(); ++k) {
    const Partial& entry = ode_.jacobian()[k];
    defect_[entry.row] += std::abs(ode_.slopes()[k] * x_[entry.column]);
  }
  return std::equal(f_.begin(), f_.end(), defect_.begin(),
                    [](double rate, double terms) { return std::abs(rate) <= rounding_share * terms; });
}

/// A root outside the states' ranges counts only if each state falls back to it.
bool Continuation::decays() const {
  for (std::size_t k = 0; k < ode_.jacobian().size(); ++k)
    if (ode_.jacobian()[k].row == ode_.jacobian()[k].column && ode_.slopes()[k] > 0) return false;
  return true;
}

/// Whether a state has climbed until its formula overflows. Its steps then shrink too, though its rate does not.
bool Continuation::has_run_away(double dt) const {
  for (std::size_t i = 0; i < x_.size(); ++i)
    if (std::abs(x_[i]) > newton_step && f_[i] != 0 && std::abs(step_[i] / dt / f_[i] - 1) < 1e-3) return true;
  return false;
}

/// How far from linear the equations are over a step of `dt`; infinite if the step is no good.
double Continuation::try_step(double dt) {
  constexpr double refused = std::numeric_limits<double>::infinity();
  ode_.factor(1 / dt);
  step_ = f_;
  ode_.solve(step_);
  for (std::size_t i = 0; i < x_.size(); ++i) {
    next_[i] = is_pinned(i) ? x_[i] : x_[i] + step_[i];
    if (std::abs(next_[i]) < 4 * rounding_share * std::abs(x_[i])) next_[i] = 0;
    if (bounded_ && !ode_.state(i).range.contains(next_[i])) return refused;
  }
  residual(next_, next_f_);
  for (std::size_t i = 0; i < x_.size(); ++i) defect_[i] = next_f_[i] - step_[i] / dt;
  ode_.solve(defect_);
  return all_finite(next_) && all_finite(defect_) ? relative_size(defect_) : refused;
}

bool Continuation::converge(double dt) {
  double last_change = 1;
  for (int iteration = 0; iteration < 1000 && dt > 1e-30; ++iteration) {
    ode_.linearise(x_, values_);
    if (is_steady()) return true;
    const double curvature = try_step(dt);
    if (curvature > 0.1) {
      dt /= 4;
      continue;
    }
    const double change = relative_size(step_);
    x_.swap(next_);
    f_.swap(next_f_);
    // Once Newton's steps stop shrinking, only rounding is left.
    if (dt >= newton_step && (change < rounding_share || (change < 1e-7 && change >= last_change)))
      return !has_run_away(dt);
    last_change = dt >= newton_step ? change : 1;
    // A state that is still on its way by then is slower still, as the last loops of a fractional integral can be.
    const double longest = dt >= newton_step && change > 1e-7 ? 1e200 : std::max(dt, newton_step);
    dt = std::min(longest, dt * (curvature < 1e-6 ? 100 : 3));
  }
  return false;
}

const System::State* settle_from_afar(OdeSystem& loop, double* values) {
  const auto search = [&](bool pinned, bool bounded) { return Continuation{loop, values, pinned, bounded}; };
  bool has_initial = false;
  for (std::size_t i = 0; i < loop.size(); ++i) has_initial = has_initial || loop.state(i).initial.has_value();
  const bool may_oscillate = loop.size() > 1 && !has_initial;
  if (search(false, true).follow_dynamics() || (may_oscillate && search(false, true).stretch_one_step()) ||
      search(false, false).follow_dynamics() || search(true, true).follow_dynamics())
    return nullptr;
  for (std::size_t i = 0; i < loop.size(); ++i)
    if (!loop.state(i).initial) return &loop.state(i);
  return nullptr;
}

}  // namespace retinasc

#include "engine/numerics/integrator.hpp"

#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include "engine/numerics/error_scale.hpp"
#include "engine/numerics/rosenbrock.hpp"
#include "engine/numerics/step_control.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

namespace odeint = boost::numeric::odeint;

/// Odeint's algebra, with loops that the compiler may turn into vector instructions.
struct VectorAlgebra {
  template <class Operation, class... Numbers>
  static void apply(Operation operation, std::size_t size, Numbers*... x) {
#pragma omp simd
    for (std::size_t i = 0; i < size; ++i) operation(x[i]...);
  }

  static void for_each3(Vector& y, auto& a, auto& b, auto op) { apply(op, y.size(), y.data(), a.data(), b.data()); }
  static void for_each4(Vector& y, auto& a, auto& b, auto& c, auto op) {
    apply(op, y.size(), y.data(), a.data(), b.data(), c.data());
  }
  static void for_each5(Vector& y, auto& a, auto& b, auto& c, auto& d, auto op) {
    apply(op, y.size(), y.data(), a.data(), b.data(), c.data(), d.data());
  }
  static void for_each6(Vector& y, auto& a, auto& b, auto& c, auto& d, auto& e, auto op) {
    apply(op, y.size(), y.data(), a.data(), b.data(), c.data(), d.data(), e.data());
  }
  static void for_each7(Vector& y, auto& a, auto& b, auto& c, auto& d, auto& e, auto& f, auto op) {
    apply(op, y.size(), y.data(), a.data(), b.data(), c.data(), d.data(), e.data(), f.data());
  }
  static void for_each8(Vector& y, auto& a, auto& b, auto& c, auto& d, auto& e, auto& f, auto& g, auto op) {
    apply(op, y.size(), y.data(), a.data(), b.data(), c.data(), d.data(), e.data(), f.data(), g.data());
  }
};

/// Odeint's error checker, except that a step which is not finite fails, and the worst state is remembered.
struct StepJudge {
  struct Verdict {
    std::size_t worst = 0;
    bool non_finite = false;
    double error = 0;  ///< of that state
  };

  double tolerance;
  const Vector* next;
  const std::vector<ErrorScale>* scales;
  Verdict* verdict;

  double error(auto& /*algebra*/, const Vector& x, const Vector& /*f*/, const Vector& error, double /*dt*/) const {
    double largest = 0;
    *verdict = {};
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!std::isfinite(error[i] + (*next)[i])) {
        *verdict = {i, true};
        return std::numeric_limits<double>::max();
      }
      const double scale = (*scales)[i].of(x[i], (*next)[i]);
      if (std::abs(error[i]) <= largest * scale) continue;
      *verdict = {i, false, std::abs(error[i])};
      largest = std::abs(error[i]) / scale;
    }
    return largest / tolerance;
  }
};

template <class Stepper>
using Controlled = odeint::controlled_runge_kutta<Stepper, StepJudge>;

}  // namespace

class Integrator::Steppers {
 public:
  Steppers(OdeSystem ode, Node time, double tolerance, std::function<void(double)> follow_time)
      : system{std::move(ode)},
        ode_{&system, nullptr, time, 0, std::move(follow_time)},
        tolerance_{tolerance},
        explicit_{{tolerance, &x_, &scales_, &verdict_}},
        implicit_{{tolerance, &x_, &scales_, &verdict_}} {
    for (Vector* vector : {&old_x_, &old_f_, &x_, &f_, &shown_}) vector->resize(system.size());
    for (std::size_t i = 0; i < system.size(); ++i)
      if (system.state(i).range.low == 0) amounts_.push_back(i);
  }

  void start(double* values, double first_step) {
    ode_.values = values;
    take_states();
    scales_.clear();
    for (std::size_t i = 0; i < x_.size(); ++i) scales_.emplace_back(x_[i], system.state(i).typical_size, tolerance_);
    control = {first_step};
    proposal_before_ = INFINITY;
    stiff_ = false;
    last_dt_ = 0;
    steps_since_choice_ = 0;
  }

  void move_origin(double origin, double now) {
    ode_.origin = origin;
    begin = present = now;
  }

  void take_states() {
    system.load(x_, ode_.values);
    rates_are_stale = true;
  }

  bool step(double end, bool is_stop) {
    prepare_step(end);
    proposal_before_ = control.proposal;
    old_x_.swap(x_);
    old_f_.swap(f_);
    begin = present;
    for (int attempt = 1; control.may_try(may_stand_still ? 0 : present); ++attempt) {
      ++tries;
      // Stiffness can be so great that no explicit step moves time on, and so the next choice would never come.
      if (!stiff_ && attempt % attempts_between_choices == 0) {
        ode_.linearise(old_x_, present);
        choose_method();
      }
      last_step_implicit_ = stiff_;
      const bool last = control.reaches(end - present);
      double dt = last_dt_ = last ? end - present : control.proposal;
      const auto result = stiff_ ? implicit_.try_step(std::cref(ode_), old_x_, old_f_, present, x_, f_, dt)
                                 : explicit_.try_step(std::cref(ode_), old_x_, old_f_, present, x_, f_, dt);
      control.propose(dt, last && result == odeint::success);
      if (result != odeint::success) {
        const bool is_at_its_limit =
            last_dt_ < 1e-12 * std::max(1.0, ode_.origin + present) || control.is_running_out();
        if (is_at_its_limit) scales_[verdict_.worst].relax(verdict_.error / tolerance_);
        continue;
      }
      if (last) present = end;
      control.earn(last_dt_, last && is_stop);
      for (std::size_t i = 0; i < x_.size(); ++i) {
        if (std::abs(x_[i]) < 1e-150) x_[i] = 0;  // Denormal numbers are a hundred times slower.
        scales_[i].pass(x_[i]);
      }
      return true;
    }
    return false;
  }

  void cut(double t) {
    interpolate(t);
    if (t < present && !whole_end_) {
      whole_end_ = present;
      whole_x_ = x_;
    }
    x_ = shown_;
    if (std::exchange(present, t) > t) control.proposal = std::min(control.proposal, proposal_before_);
    rates_are_stale = true;
  }

  void show(double t, bool clean) {
    interpolate(t);
    if (clean)
      for (const std::size_t i : amounts_)
        if (shown_[i] < 0 && shown_[i] > -noise_below_zero(tolerance_)) shown_[i] = 0;
    system.store(shown_, ode_.values);
    ode_.set_time(t);
  }

  Stall stall() {
    system.store(old_x_, ode_.values);
    ode_.set_time(begin);
    return {x_.empty() ? nullptr : &system.state(verdict_.worst), ode_.origin + begin, verdict_.non_finite,
            verdict_.worst % system.lanes()};
  }

  OdeSystem system;
  StepControl control;
  double begin = 0;
  double present = 0;
  bool may_stand_still = false;
  bool rates_are_stale = true;
  std::size_t tries = 0;

 private:
  void interpolate(double t) {
    const Vector& end_x = whole_end_ ? whole_x_ : x_;
    const double end = whole_end_.value_or(present);
    if (t >= present)
      shown_ = x_;
    else if (last_step_implicit_)
      implicit_.stepper().interpolate((t - begin) / (end - begin), old_x_, end_x, shown_);
    else
      explicit_.stepper().calc_state(t, shown_, old_x_, old_f_, begin, end_x, f_, end);
  }

  void prepare_step(double end) {
    whole_end_.reset();
    const bool restarts = std::exchange(rates_are_stale, false);
    if (restarts) ode_(x_, f_, present);
    if (steps_since_choice_++ == steps_between_choices) {
      steps_since_choice_ = 0;
      ode_.linearise(x_, present);
      choose_method();
      allow_for_rounding();
      forecast_sizes(end);
    } else if (restarts && (last_dt_ == 0 || has_state_of_no_size()) && may_grow()) {
      ode_.linearise(x_, present);
      forecast_sizes(end);
    }
  }

  bool may_grow() const { return std::ranges::any_of(scales_, &ErrorScale::may_grow); }

  bool has_state_of_no_size() const {
    for (std::size_t i = 0; i < x_.size(); ++i)
      if (scales_[i].size() == 0 && system.state(i).formula != Graph::zero) return true;
    return false;
  }

  /// No step meets a purely relative tolerance for a state that rises from 0 as a high power of time. One long implicit
  /// Euler step tells roughly how large it is going to be, and how much rounding reaches it from the others.
  void forecast_sizes(double end) {
    if (!may_grow()) return;
    const double ahead = std::min(end - present, 0.1);
    Vector& change = shown_;
    for (std::size_t i = 0; i < x_.size(); ++i) change[i] = f_[i] + system.drift()[i] * std::min(ahead, 1e-3);
    system.factor(1 / ahead);
    system.solve(change);
    const Vector terms = system.term_sizes(ode_.values);
    Vector spread = terms;
    system.solve(spread);
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const double noise = rounding_of_estimate<double> * (std::abs(spread[i]) + terms[i] * last_dt_);
      const double size = std::abs(x_[i] + change[i]) + noise / (tolerance_ * smallest_scale);
      scales_[i].forecast = std::isfinite(size) ? size : 0;
    }
  }

  /// The explicit method is cheaper by the step, but its steps cannot be much longer than the fastest time constant.
  void choose_method() { stiff_ = last_dt_ * system.fastest_rate() > (stiff_ ? 0.5 : 1.5); }

  /// A small state that is driven by the difference of large ones is no more exact than their rounding.
  void allow_for_rounding() {
    Vector drive(x_.size());
    Vector damping(x_.size(), 1 / last_dt_);
    for (std::size_t k = 0; k < system.jacobian().size(); ++k) {
      const Partial& entry = system.jacobian()[k];
      const double slope = std::abs(system.slopes()[k]);
      if (entry.row == entry.column)
        damping[entry.row] += slope;
      else
        drive[entry.row] += slope * std::abs(x_[entry.column]);
    }
    for (std::size_t i = 0; i < x_.size(); ++i)
      scales_[i].rounding = rounding_of_step<double> / tolerance_ * drive[i] / damping[i];
  }

  static constexpr int steps_between_choices = 24;
  static constexpr int attempts_between_choices = 10;

  OdeCallback ode_;
  double tolerance_;
  std::vector<ErrorScale> scales_;
  std::vector<std::size_t> amounts_;  ///< the states that cannot be negative
  StepJudge::Verdict verdict_;
  Vector old_x_, old_f_, x_, f_, shown_;
  Controlled<odeint::runge_kutta_dopri5<Vector, double, Vector, double, VectorAlgebra>> explicit_;
  Controlled<Rosenbrock> implicit_;

  /// Where a step that was cut would have ended. Its interpolant still needs that.
  std::optional<double> whole_end_;
  Vector whole_x_;
  double last_dt_ = 0;
  double proposal_before_ = INFINITY;  ///< the last step. One that is cut must not lengthen the next.
  bool stiff_ = false;
  bool last_step_implicit_ = false;
  int steps_since_choice_ = 0;
};

Integrator::Integrator(OdeSystem system, Node time, double tolerance, std::function<void(double)> follow_time)
    : steppers_{std::make_unique<Steppers>(std::move(system), time, tolerance, std::move(follow_time))} {}
Integrator::Integrator(Integrator&& other) noexcept = default;
Integrator::~Integrator() = default;

const OdeSystem& Integrator::system() const { return steppers_->system; }
void Integrator::start(double* values, double first_step) { steppers_->start(values, first_step); }
void Integrator::move_origin(double origin, double present) { steppers_->move_origin(origin, present); }
void Integrator::let_time_stand_still() { steppers_->may_stand_still = true; }
void Integrator::take_states() { steppers_->take_states(); }
void Integrator::rates_changed() { steppers_->rates_are_stale = true; }

std::optional<Stall> Integrator::step(double end, bool is_stop) {
  if (steppers_->step(end, is_stop)) return std::nullopt;
  return steppers_->stall();
}

double Integrator::step_begin() const { return steppers_->begin; }
double Integrator::present() const { return steppers_->present; }
void Integrator::cut(double t) { steppers_->cut(t); }
void Integrator::show(double t, bool clean) { steppers_->show(t, clean); }
double Integrator::proposal() const { return steppers_->control.proposal; }
std::size_t Integrator::steps() const { return steppers_->tries; }

}  // namespace retinasc

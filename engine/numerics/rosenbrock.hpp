#pragma once

#include <boost/numeric/odeint/algebra/default_operations.hpp>
#include <boost/numeric/odeint/algebra/range_algebra.hpp>
#include <boost/numeric/odeint/stepper/stepper_categories.hpp>
#include <boost/numeric/odeint/util/resizer.hpp>
#include <boost/numeric/odeint/util/state_wrapper.hpp>

#include "engine/numerics/ode_system.hpp"

namespace retinasc {

/// dx/dt = f(x, t) as Odeint calls it. Time counts from `origin`, so that tiny steps stay exact late in a run.
struct OdeCallback {
  OdeSystem* system;
  double* values;
  Node time;
  double origin;
  std::function<void(double)> follow_time;  ///< If not empty, it sets further variables that depend on the time.

  void set_time(double t) const {
    if (system->lanes() == 1)
      values[time] = origin + t;
    else
      std::fill_n(values + time * tape_lanes, tape_lanes, origin + t);
    if (follow_time) follow_time(origin + t);
  }

  void operator()(const Vector& x, Vector& f, double t) const {
    set_time(t);
    system->evaluate(x, f, values);
  }

  void linearise(const Vector& x, double t) const {
    set_time(t);
    system->linearise(x, values);
  }
};

/// Rodas5P (Steinebach, 2023), a Rosenbrock method of the fifth order with an interpolant of the fourth degree, as an
/// Odeint error stepper. At a single cell's tolerances it takes a fraction of the steps of a mosaic's RODAS.
///
/// Odeint's own rosenbrock4 works on dense matrices, does not compile as C++20, and in Boost 1.74 has a wrong sign in
/// its coefficient d4.
class Rosenbrock {
 public:
  using state_type = Vector;
  using deriv_type = Vector;
  using value_type = double;
  using time_type = double;
  using algebra_type = boost::numeric::odeint::range_algebra;
  using operations_type = boost::numeric::odeint::default_operations;
  using resizer_type = boost::numeric::odeint::initially_resizer;
  using wrapped_state_type = boost::numeric::odeint::state_wrapper<Vector>;
  using wrapped_deriv_type = wrapped_state_type;
  using stepper_category = boost::numeric::odeint::explicit_error_stepper_fsal_tag;

  static constexpr std::size_t stage_count = 8;

  static int stepper_order() { return 5; }
  static int error_order() { return 4; }
  algebra_type& algebra() { return algebra_; }

  void do_step(const OdeCallback& ode, const Vector& x, const Vector& f, double t, Vector& next, Vector& next_f,
               double dt, Vector& error);

  /// The state at `share` of the way through the last step.
  void interpolate(double share, const Vector& x, const Vector& next, Vector& result) const;

 private:
  template <std::size_t stage>
  void find_stages_from(const OdeCallback& ode, const Vector& x, double t, double dt);
  void add_interpolation_error(const OdeCallback& ode, double share, const Vector& x, const Vector& next, double t,
                               double dt, Vector& error);

  algebra_type algebra_;
  std::array<Vector, stage_count> stages_;
  std::array<Vector, 3> bends_;  ///< the interpolant's terms of the second to the fourth degree
  Vector point_, inside_;
};

}  // namespace retinasc

#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/numerics/ode_system.hpp"

namespace retinasc {

/// Why an integrator cannot go on. It leaves the last good states in the values.
struct Stall {
  const System::State* state = nullptr;  ///< the one with the largest error
  double time = 0;
  bool non_finite = false;
  std::size_t lane = 0;
};

/// Integrates coupled states with Boost.Odeint: by Dormand-Prince 5(4) while they are not stiff, and by a Rosenbrock
/// method while they are. Steps are as long as the tolerance allows, and values inside a step are interpolated.
///
/// Its times are in seconds after an origin, so that tiny steps stay exact late in a run.
class Integrator {
 public:
  /// `system` needs its term sizes if a state has no typical size. `follow_time`, if it is not empty, gets the absolute
  /// time before each evaluation.
  Integrator(OdeSystem system, Node time, double tolerance, std::function<void(double)> follow_time = {});
  Integrator(Integrator&& other) noexcept;
  ~Integrator();

  const OdeSystem& system() const;

  /// Begins anew from the states in `values`, and forgets all that it has learnt of them.
  void start(double* values, double first_step);

  /// Counts time from the absolute time `origin`, after which the present is at `present`.
  void move_origin(double origin, double present);

  /// Allows steps that are too short to move time on. A state that runs away, as the potential of an exponential neuron
  /// does, may need them to reach the threshold of the event that resets it.
  void let_time_stand_still();

  /// Goes on from the states in the values.
  void take_states();

  /// Tells that something which the rates read has changed, at the end of the last step.
  void rates_changed();

  /// Takes one step, which goes no further than `end`. `is_stop` tells whether the run itself asks for a stop there.
  std::optional<Stall> step(double end, bool is_stop);

  /// The last step runs from the one to the other.
  double step_begin() const;
  double present() const;

  /// Ends the last step at `t`, inside it. The next begins there, with rates that are worked out anew.
  void cut(double t);

  /// Puts the time `t`, which must lie in the last step, and the states then into the values. With `clean`, an amount
  /// that has crossed zero by the tolerance is shown as 0.
  void show(double t, bool clean);

  /// The length of the step that it would try next.
  double proposal() const;

  /// Steps tried so far, by either method.
  std::size_t steps() const;

 private:
  class Steppers;
  std::unique_ptr<Steppers> steppers_;
};

}  // namespace retinasc

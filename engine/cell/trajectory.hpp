#pragma once

#include "engine/cell/crossings.hpp"
#include "engine/cell/event_queue.hpp"
#include "engine/cell/history.hpp"
#include "engine/cell/lanes.hpp"

namespace retinasc {

/// The course through time of some states, with the events that assign them and the delays that they feed.
///
/// Each step of the integrator ends no later than the next event that is due, or the next jump that comes out of a
/// delay. If a guard changes within it, the step is cut back to there. The events of that instant wait until someone
/// asks for a time that late, so the whole of the last step can still be read, and a step that ran ahead of an input
/// can be cut back again with nothing to undo.
class Trajectory {
 public:
  /// Places in the system.
  struct Members {
    std::vector<std::size_t> states;
    std::vector<std::size_t> events;
    std::vector<std::size_t> delays;
  };

  /// What one cell has that its variables cannot hold.
  struct Memory {
    EventQueue queue;
    std::vector<History> histories;  ///< by delay; empty before the start
    double next_step = 1e-4;
  };

  /// The network and the system must outlive it. It adds nodes to the system's graph. With several
  /// `lanes`, it can run only if it `is_smooth`.
  Trajectory(const Network& network, System& system, Dependence& dependence, const Members& members, double tolerance,
             double step, Lanes lanes = {});
  Trajectory(const Trajectory&) = delete;
  Trajectory& operator=(const Trajectory&) = delete;
  ~Trajectory() = default;

  /// The formulas through which anything outside it acts on it.
  const std::vector<Node>& formulas() const { return formulas_; }
  const EventRunner& events() const { return events_; }
  void note_events_in(SpikeLog& log) { events_.note_in(log); }
  /// Whether nothing can happen inside a step: it has no event, no delay and no guard.
  bool is_smooth() const { return events_.empty() && delays_.empty() && crossings_.empty(); }

  /// Begins at `t` seconds after `origin`, from the states in `values`. It keeps both those and `memory`.
  void start(Ticks origin, double t, std::span<double> values, Memory& memory, std::size_t cell = 0);

  /// Goes on from the states in the values, which were changed at `time`, the end of the last step.
  void take_states(Ticks time);

  /// Tells that something which it reads has changed at `time`. That must be the end of the last step, unless it has
  /// events.
  void inputs_changed(Ticks time);

  bool has_reached(Ticks time) const { return time <= reached_; }

  /// Steps to `time` or beyond, but not past `horizon`, up to which all that it reads is known. The events at `time`
  /// itself happen only `with_events`. Throws RunError.
  void reach(Ticks time, Ticks horizon, bool with_events);

  /// Steps just to `end`, in seconds after the origin, and puts the states then into the values. Throws RunError.
  void run_to(double end, bool with_events);

  /// Puts the states at `time`, which must lie in the last step, into the values.
  void show(Ticks time);

  /// No event happens before this time, unless an input changes.
  Ticks free_of_events_until() const { return events_.empty() ? never : reached_ + 1; }

  /// Steps tried so far.
  std::size_t steps() const { return integrator_.steps(); }

 private:
  struct Delay {
    const System::Delay* lowered;
    Tape input;
  };

  void move_origin(Ticks origin, double t);
  double offset_of(double seconds) const;
  void advance(double wanted, double horizon, bool with_events);
  void step(double end, bool is_stop);
  void step_to_next_instant(double horizon);
  void run_instant();
  void record_delays();
  void show_delays(double seconds);

  const Network& network_;
  const System& system_;
  Lanes lanes_;
  double tolerance_;
  std::vector<Delay> delays_;
  std::vector<Node> formulas_;
  Integrator integrator_;
  EventRunner events_;
  Crossings crossings_;

  std::span<double> values_;
  Memory* memory_ = nullptr;
  std::size_t cell_ = 0;
  Ticks origin_ = 0;
  Ticks reached_ = 0;
  Ticks shown_at_ = never;
  std::optional<Ticks> at_horizon_;  ///< where the last step ended, if that can be the next origin
  bool instant_waits_ = false;       ///< Something may happen at the end of the last step.
};

}  // namespace retinasc

#pragma once

#include <cmath>

#include "engine/cell/spike_log.hpp"
#include "engine/network/system.hpp"
#include "engine/symbolic/tape.hpp"

namespace retinasc {

/// The events that one cell has triggered, and that have not happened yet.
struct EventQueue {
  struct Entry {
    std::size_t event;  ///< among those of the EventRunner
    double due;         ///< in s
    std::vector<double> values;
  };

  /// The times at which one event has happened. Those of a bouncing ball come ever faster, until they are too small to
  /// find and the ball falls through the floor. Those of a switch with no gap between on and off take no time.
  struct Rhythm {
    /// Takes another time, and tells whether it is heading for that.
    bool is_collapsing_at(double time);

    double last = -HUGE_VAL;
    double interval = HUGE_VAL;
    int rapid = 0;    ///< how many intervals in a row have been under a nanosecond
    int shorter = 0;  ///< how many intervals in a row have been shorter than the one before
  };

  double next_due() const;

  std::vector<Entry> entries;   ///< in the order in which they were triggered
  std::vector<Rhythm> rhythms;  ///< by event
  double draws = 0;             ///< how often equal priorities have been put in order
};

/// Triggers and carries out some of a system's events, by the rules of SBML Level 3.
///
/// At an instant, the event that is due and has the highest priority makes its assignments. All conditions and
/// priorities are then worked out anew, which may trigger or cancel others, and so on until none is due.
class EventRunner {
 public:
  /// The network and the system must outlive it. `events` are places in the system.
  EventRunner(const Network& network, const System& system, const std::vector<std::size_t>& events);

  bool empty() const { return events_.empty(); }

  std::size_t first_stage() const { return events_.front().lowered->stage; }

  /// Makes it note each event that happens. The log must outlive it.
  void note_in(SpikeLog& log) { log_ = &log; }

  /// Gives the conditions their values from before time 0.
  static void prepare_start(const Network& network, const System& system, std::span<double> values);

  /// Does all that happens at `time`, on the states in `values`. `cell` names the stream of its draws. Returns whether
  /// anything was assigned. Throws RunError.
  bool run_instant(double time, double* values, EventQueue& queue, std::size_t cell);

  /// How often an event of a stage has happened; 0 for one that is not among these.
  std::size_t count_of(std::size_t stage, std::size_t index) const;

 private:
  struct Event {
    std::size_t place;  ///< in the system
    const System::Event* lowered;
    const Model::Event* declared;
    Tape formulas;
    std::size_t count = 0;
  };

  void check_conditions(double time, double* values, EventQueue& queue) const;
  static std::vector<double> assigned_values(const Event& event, double* values);
  std::optional<std::size_t> next_to_happen(double time, double* values, EventQueue& queue, std::size_t cell) const;
  [[noreturn]] void fail(const Event& event, const std::string& problem, double time) const;

  const Network* network_;
  std::vector<Event> events_;
  Tape conditions_;
  SpikeLog* log_ = nullptr;
};

}  // namespace retinasc

#pragma once

#include "engine/cell/trajectory.hpp"
#include "engine/numerics/agenda.hpp"
#include "engine/steady/starting_point.hpp"

namespace retinasc {

/// Carries a network through time: its continuous states with their events, the edges of its sources and the ticks of
/// its discrete stages. Whoever owns time calls `advance`.
///
/// States that do not affect each other have integrators of their own. An integrator stops only where something that
/// its rates read changes; all other ticks and readers get interpolated values.
///
/// With several Lanes, it carries as many like cells. Inputs and values then go by lane too, side by side.
class Solver {
 public:
  /// Outputs that are read together.
  struct Reading {
    std::vector<Node> nodes;
    std::vector<Node> places;  ///< of their values
    mutable Tape tape;
    std::vector<std::size_t> groups;
  };

  /// The network must outlive the solver.
  Solver(const Network& network, const Options& options);
  /// `system` is from `system_to_run`.
  Solver(const Network& network, System system, const Options& options, Lanes lanes);

  const System& system() const { return system_; }
  /// Whether it has no event, no delay and no guard. Only then can it run several lanes.
  bool is_smooth() const;
  Reading reading(const std::vector<PortId>& outputs) const;

  /// Begins at time 0, with all that happens then. `inputs` go with System::inputs.
  void start(const StartingPoint& point, std::span<const double> inputs);
  /// The same in two parts: the values that each lane takes from its own starting point, and then the start of all.
  void take_start(const StartingPoint& point, std::size_t lane);
  void start(std::span<const double> inputs);
  /// Goes on to `time`, with all that happens then. Throws RunError.
  void advance(Ticks time);
  /// Changes the outside inputs from the present instant on. With joint coupling, ticks of this instant see them.
  void set_inputs(std::span<const double> inputs);

  /// Computes the present values, for `value` to fetch. Throws RunError if one is not finite.
  void read(const Reading& reading);
  double value(Node node, std::size_t lane = 0) const { return values_[node * lanes_.count + lane]; }

  Ticks now() const { return now_; }
  /// The next edge or tick, or the first time at which an event may happen.
  Ticks next_change() const;

  /// How often an event of a stage has happened so far.
  std::size_t event_count(std::size_t stage, std::size_t index) const;
  /// The log must outlive the solver.
  void note_events_in(SpikeLog& log);
  /// How many steps the integrators have tried.
  std::size_t steps() const;

 private:
  /// States that are integrated together.
  struct Group {
    std::unique_ptr<Trajectory> trajectory;
    Trajectory::Memory memory;
    std::vector<std::size_t> items;  ///< of the agenda, that change what its rates read
    bool reads_outside = false;
  };

  /// The work of a ticker.
  struct Tick {
    Reading updates;
    std::vector<Node> variables;  ///< the places of their values
    Vector results;
    Vector previous;                   ///< to tick again if an input changes within the instant
    std::vector<std::size_t> emptied;  ///< the groups with a state that it sets
    Ticks last = -1;
  };

  void connect_groups();
  Reading reading_of(const std::vector<Node>& nodes) const;
  void reach(Group& group, bool with_events = true);
  void run_instant();
  void take_edge(std::size_t feed);
  [[noreturn]] void fail_in(std::size_t lane) const;
  void tick(std::size_t ticker);
  void write(std::size_t ticker, const Vector& results);
  void inputs_changed(const std::vector<std::size_t>& groups);

  const Network& network_;
  Options options_;
  Lanes lanes_;
  System system_;
  std::vector<StartingPoint::Transfer> transfers_;
  Vector values_;
  Vector feed_values_;  ///< by node, as the agenda sets them for all lanes
  std::vector<Group> groups_;
  std::unordered_map<Node, std::size_t> group_of_;
  std::vector<std::size_t> groups_with_events_;
  Agenda agenda_;
  std::vector<Tick> ticks_;
  std::vector<std::vector<std::size_t>> groups_of_item_;  ///< those whose rates read it
  std::vector<std::vector<std::size_t>> groups_of_input_;
  Ticks now_ = 0;
  Ticks target_ = 0;  ///< outside inputs are known up to here
};

}  // namespace retinasc

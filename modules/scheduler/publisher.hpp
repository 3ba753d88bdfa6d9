#pragma once

#include "engine/like_cells/batched_simulation.hpp"
#include "modules/scheduler/wiring.hpp"

namespace retinasc {

/// Writes the stages' outputs to their signals when a reader is due a value, and at no other time.
class Publisher {
 public:
  Publisher(BatchedSimulation& simulation, const Wiring& wiring, const Options& options);

  /// `on_edge` tells whether the clock rose at this instant.
  void publish(Ticks now, bool on_edge);
  /// When it must next be called, clock edges aside.
  Ticks next_due(Ticks now) const;

 private:
  /// When a signal is due a new value.
  struct Timetable {
    /// Someone may read it at any time, and not only probes.
    bool watched = false;
    /// The periods at which it is sampled: by probes and, in event timing, for those who watch it.
    std::vector<Ticks> sample_periods;
    /// Its stage's own period, where that is not a multiple of the clock's; otherwise 0.
    Ticks own_period = 0;

    /// The first sample after `time`.
    Ticks next_sample(Ticks time) const;
    bool operator==(const Timetable&) const = default;
  };

  /// Signals that get new values together.
  struct Publication {
    Timetable timetable;
    bool of_frames = false;
    std::vector<PortId> ports;
    std::vector<BoundSignal> signals;
    BatchedSimulation::Reading reading;
    Ticks next_sample = 0;
    std::shared_ptr<PublishedNumbers> numbers;  ///< unless it is of frames
  };

  void enlist(const Wiring::Outlet& outlet, const Network::Member& stage, Ticks sample);
  static void let_signals_sleep(Publication& publication);
  void write(Publication& publication);
  bool is_due(Publication& publication, Ticks now, bool on_edge) const;

  BatchedSimulation& simulation_;
  bool clocked_;
  Ticks step_;
  std::vector<Publication> publications_;
  /// Sources that a foreign module reads on a clock, which must not lose what happens between its edges.
  std::vector<std::pair<std::shared_ptr<const Waveform>, BoundSignal>> clocked_sources_;
  std::vector<Frame> frames_;
};

}  // namespace retinasc

#pragma once

#include "engine/like_cells/batched_simulation.hpp"
#include "modules/scheduler/wiring.hpp"

namespace retinasc {

/// Notifies the SystemC events of the stages' events that someone waits on.
class EventNotifier {
 public:
  EventNotifier(BatchedSimulation& simulation, const Wiring& wiring);

  /// Whether any stage has events, awaited or not.
  bool has_events() const { return !stages_.empty(); }

  /// Brings the simulation to `now` if anyone waits, and notifies what has happened since the last call. Returns when
  /// it must next be called.
  Ticks notify(Ticks now);

  void make_sensitive(sc_core::sc_sensitive& sensitive) const;

 private:
  BatchedSimulation& simulation_;
  std::vector<std::pair<std::size_t, AwaitedEvents*>> stages_;
};

}  // namespace retinasc

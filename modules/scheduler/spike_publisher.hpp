#pragma once

#include "engine/like_cells/batched_simulation.hpp"
#include "modules/scheduler/wiring.hpp"

namespace retinasc {

/// Hands spikes to the modules that read them.
class SpikePublisher {
 public:
  SpikePublisher(BatchedSimulation& simulation, const Wiring& wiring);

  void publish(Ticks now);
  /// When it must next be called.
  Ticks next_due(Ticks now) const;

 private:
  struct Reader {
    const SpikeReaderRole* role;
    std::vector<std::size_t> trains;  ///< the simulation's numbers for them
    std::vector<std::vector<Spike>> spikes;
  };

  BatchedSimulation& simulation_;
  std::vector<Reader> readers_;
};

}  // namespace retinasc

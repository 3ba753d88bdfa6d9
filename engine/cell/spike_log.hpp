#pragma once

#include <retinasc/engine/spike.hpp>

#include "engine/network/system.hpp"

namespace retinasc {

/// Keeps the spikes of some outputs of a system until they are taken. It serves one thread.
class SpikeLog {
 public:
  /// Begins to keep those of an output, as a train of their own. Trains are numbered in order, from 0.
  std::size_t add_train(const Network& network, const System& system, PortId output);

  /// Tells that one of the system's events has happened.
  void note(std::size_t event, double time, std::size_t cell) {
    if (event >= uses_.size()) return;
    for (const Use& use : uses_[event])
      trains_[use.train].spikes.push_back({time, static_cast<std::uint32_t>(cell), use.polarity});
  }

  /// Keeps or forgets what has been noted since the last call.
  void end_trial(bool is_kept);

  /// Moves a train's spikes to the end of `spikes`.
  void take(std::size_t train, std::vector<Spike>& spikes);

 private:
  struct Use {
    std::size_t train;
    bool polarity;
  };

  struct Train {
    std::vector<Spike> spikes;
    std::size_t kept = 0;
  };

  std::vector<std::vector<Use>> uses_;  ///< by event
  std::vector<Train> trains_;
};

/// Puts spikes in order of time, and equal times in that of their cells. Those that rounding has put outside the
/// stretch from `begin` to `end` are moved to its ends.
void sort_spikes(std::vector<Spike>& spikes, double begin, double end);

}  // namespace retinasc

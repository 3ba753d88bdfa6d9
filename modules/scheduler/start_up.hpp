#pragma once

#include "engine/like_cells/batched_simulation.hpp"
#include "engine/steady/relaxation.hpp"
#include "modules/scheduler/wiring.hpp"

namespace retinasc {

/// Past this many in one instant, signals are taken not to settle.
inline constexpr int most_delta_cycles = 1000;

/// Finds the steady state from which a simulation starts. That may depend on what other modules make of it, so it is
/// shown to them, for as many delta cycles of time 0 as it takes to agree with their answer.
class StartUp {
 public:
  StartUp(BatchedSimulation& simulation, const Wiring& wiring) : simulation_{simulation}, wiring_{wiring} {}

  /// Takes the present outside inputs. Returns true once the simulation has started; until then, call it again in the
  /// next delta cycle.
  bool try_to_start(std::vector<Frame> inputs);

 private:
  bool start();

  /// Darkness does not come first, because a clocked module takes in only what it is shown first.
  enum class Phase { first_guess, darkness, light };

  BatchedSimulation& simulation_;
  const Wiring& wiring_;
  Phase phase_ = Phase::first_guess;
  std::optional<Relaxation> relaxation_;
  std::exception_ptr problem_;
  int deltas_ = 0;
};

}  // namespace retinasc

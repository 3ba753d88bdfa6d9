#pragma once

#include <cmath>

#include "engine/like_cells/batched_simulation.hpp"
#include "models/sources/noiseless_light.hpp"
#include "models/sources/published_range.hpp"

namespace retinasc {

/// Watches the light of the stages that have a published range, and words one warning for a run.
///
/// It adds no equation, and only reads the simulation. It looks after each jump of the light, so it misses no flash,
/// frame or row of a table, and on a grid where the light changes continuously. It takes the light from before any
/// photon noise, whose counts leave every range.
class LightWatch {
 public:
  /// May add stages to the network, which must outlive it.
  LightWatch(Network& network, const Options& options);

  /// Returns `readable` with the outputs that it reads.
  std::vector<PortId> with_own_outputs(std::vector<PortId> readable) const;

  /// Call it once, with a simulation of the network that has those outputs.
  void attach(BatchedSimulation& simulation);

  /// Looks at all that happened before `time`, which may advance the simulation. `inputs` are the outside inputs that
  /// have held since the last call. A value that lasts for no time, as within delta cycles, does not count.
  void look_before(Ticks time, const std::vector<Frame>& inputs);

  std::optional<std::string> warning() const;

 private:
  struct Light {
    NoiselessLight::Signal signal;
    std::size_t outside = 0;  ///< its place among the outside inputs, if it is one
    Frame last = NAN;
    double lowest = INFINITY;
    double highest = -std::numeric_limits<double>::infinity();

    void see(const Frame& frame);
  };

  struct WatchedStage {
    std::size_t stage;
    LightRange range;
    std::size_t light;
  };

  /// Outputs that are read together: all the scalars, or one mosaic.
  struct Group {
    std::vector<std::size_t> lights;
    BatchedSimulation::Reading reading;
    std::vector<Simulation::Changes> changes;
    Ticks interval = 0;  ///< of the grid
    Ticks due = 0;
    bool follows_outside = false;
  };

  void add_group(std::vector<std::size_t> lights, double interval);
  void look_at(Group& group);

  const Network& network_;
  double step_;
  BatchedSimulation* simulation_ = nullptr;
  std::vector<Light> lights_;
  std::vector<WatchedStage> stages_;
  std::vector<Group> groups_;
  std::vector<Frame> values_;
  Ticks last_call_ = 0;
};

}  // namespace retinasc

#pragma once

#include "engine/simulation/simulation.hpp"
#include "support/components.hpp"

namespace retinasc {

/// Finds the steady values of the outputs through which some parts feed each other, or one part feeds itself.
///
/// It goes output by output, and solves only the states that each needs. Most lie on no circle, and take one pass.
/// Where some do, a SpatialLoop seeks those of them that cut every circle, and the others follow from these in each
/// round.
class Simulation::LoopStart {
 public:
  LoopStart(Simulation& simulation, const std::vector<std::size_t>& parts, bool in_darkness);

  /// Leaves them in the parts' `steady_outputs`. Returns one that has not settled, if there is one.
  std::optional<PortId> solve();

 private:
  struct Output {
    PortId port;  ///< in the whole network
    std::size_t part = 0;
    std::size_t index = 0;            ///< among those of its part
    std::vector<std::size_t> inputs;  ///< of its part, on which it depends
    bool is_read = false;             ///< by one of the parts
    std::shared_ptr<Plane> values;    ///< which change in place
  };

  /// The outputs of a circle in an order of computation, for which those of the `cut` must be given.
  struct Round {
    std::vector<std::size_t> cut;
    std::vector<std::size_t> others;
  };

  std::optional<std::size_t> source_of(const Driver& driver) const;
  std::span<double> values_of(std::size_t output);
  void publish(std::size_t output);
  bool compute(std::size_t part, const std::vector<std::size_t>& outputs, const std::vector<std::span<double>>& values);
  bool renew(std::size_t output);
  void order_from(std::size_t output, const std::vector<std::size_t>& circle, std::vector<bool>& seen,
                  Round& round) const;
  std::optional<PortId> relax(const std::vector<std::size_t>& circle);

  Simulation& simulation_;
  std::vector<std::size_t> parts_;
  bool in_darkness_;
  std::vector<Output> outputs_;
  Dependencies sources_;  ///< by output
};

}  // namespace retinasc

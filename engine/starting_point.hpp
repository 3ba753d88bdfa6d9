#pragma once

#include "engine/steady_state.hpp"

namespace retinasc {

/// The values from which a run begins.
class StartingPoint {
 public:
  StartingPoint(const Network& network, const Options& options);

  /// Finds them for the given outside inputs. Where a state has none, the others are still found, and the result is
  /// the error to throw; otherwise it is null.
  std::exception_ptr find(std::span<const double> inputs);

  /// Sets the states, registers and dark values of `system`, which was built from the same network.
  void copy_to(const System& system, std::span<double> values) const;

  /// An output's value before time 0.
  double output(PortId output) const {
    return start_.values()[start_.system().stages[output.stage].outputs[output.port]];
  }

 private:
  std::exception_ptr solve(SteadyState& state, std::span<const double> inputs, const char* where) const;

  const Network& network_;
  SteadyState start_;
  std::optional<SteadyState> darkness_;             ///< where a stage refers to it, and the run does not start there
  std::vector<std::pair<Node, Node>> dark_values_;  ///< from the one to the other
};

}  // namespace retinasc

#pragma once

#include "engine/steady_state.hpp"

namespace retinasc {

/// The values from which a run begins.
class StartingPoint {
 public:
  StartingPoint(const Network& network, const Options& options);

  /// Whether a stage refers to a steady state in darkness, where the run does not start.
  bool needs_darkness() const { return darkness_.has_value(); }

  // These take the outside inputs. Where a state has no resting value, the others are still found, and the result is
  // the error to throw; otherwise it is null.

  std::exception_ptr find_darkness(std::span<const double> inputs);
  /// With the darkness last found.
  std::exception_ptr find_start(std::span<const double> inputs);
  /// Both, for inputs that do not depend on the outputs.
  std::exception_ptr find(std::span<const double> inputs);

  /// An output's value in the state last found.
  double output(PortId output) const { return output_in(*last_, output); }

  /// Sets the states, registers and dark values of `system`, which was built from the same network.
  void copy_to(const System& system, std::span<double> values) const;

 private:
  static double output_in(const SteadyState& state, PortId output) {
    return state.values()[state.system().stages[output.stage].outputs[output.port]];
  }
  std::exception_ptr solve(SteadyState& state, std::span<const double> inputs, const char* where);

  const Network& network_;
  SteadyState start_;
  std::optional<SteadyState> darkness_;
  std::vector<std::pair<Node, Node>> dark_values_;  ///< from the one to the other
  const SteadyState* last_ = &start_;
};

}  // namespace retinasc

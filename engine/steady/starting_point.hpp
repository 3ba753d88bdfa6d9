#pragma once

#include "engine/steady/steady_state.hpp"

namespace retinasc {

/// The values from which a run begins.
class StartingPoint {
 public:
  /// Darkness is found only as far as the stages refer to it, unless `whole_darkness`.
  StartingPoint(const Network& network, const Options& options, bool whole_darkness = false);

  /// Makes each conserved pool start in its steady state, with the total of its initial values.
  void settle_pools() { settled_pools_ = true; }

  /// Makes each result independent of those found before it, to the last bit.
  void solve_independently() {
    start_.solve_independently();
    if (darkness_) darkness_->solve_independently();
  }

  /// The outside inputs on which the values that the stages take from darkness depend.
  std::vector<std::size_t> inputs_read_in_darkness() const;

  // These take the outside inputs. Where a state has no resting value, the others are still found, and the result is
  // the error to throw; otherwise it is null.

  std::exception_ptr find_darkness(std::span<const double> inputs);
  /// With the darkness last found.
  std::exception_ptr find_start(std::span<const double> inputs);
  /// Both, for inputs that do not depend on the outputs.
  std::exception_ptr find(std::span<const double> inputs);

  /// An output's value in the state last found.
  double output(PortId output) const {
    return last_->values()[last_->system().stages[output.stage].outputs[output.port]];
  }

  /// A symbol's value at the start.
  double symbol(std::size_t stage, std::size_t index) const {
    return start_.values()[start_.system().stages[stage].symbols[index]];
  }

  struct Transfer {
    Node from;
    Node to;
  };
  /// How to set the states, registers and dark values of `system`, which was built from the same network.
  std::vector<Transfer> transfers(const System& system) const;
  void copy(const std::vector<Transfer>& transfers, std::span<double> values) const {
    for (const Transfer& transfer : transfers) values[transfer.to] = start_.values()[transfer.from];
  }

  const SteadyState& at_start() const { return start_; }
  const std::optional<SteadyState>& in_darkness() const { return darkness_; }
  /// What the one takes from the other.
  const std::vector<Transfer>& dark_values() const { return dark_values_; }
  bool settles_pools() const { return settled_pools_; }

 private:
  std::exception_ptr solve(SteadyState& state, std::span<const double> inputs, const char* where);

  const Network& network_;
  bool settled_pools_ = false;
  SteadyState start_;
  std::optional<SteadyState> darkness_;
  std::vector<Transfer> dark_values_;
  const SteadyState* last_ = &start_;
};

}  // namespace retinasc

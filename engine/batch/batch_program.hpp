#pragma once

#include "engine/codegen/lane_program.hpp"
#include "engine/network/system.hpp"

namespace retinasc {

/// Takes out of a system the states, ticks and feeds on which `outputs` do not depend. It must have no events or
/// delays.
void restrict_to_outputs(System& system, const std::vector<Node>& outputs);

/// A system's equations with the solver's arithmetic written in, as blocks of straight-line code. Unlike a mosaic's
/// program, it shares nothing between lanes: each has its own time, step, parameters and seed.
struct BatchProgram {
  /// A variable that begins a run as a state does, or as its magnitude.
  struct Memory {
    Node variable;
    Node state;
    bool magnitude;
  };

  // Places in `blocks`.
  /// Each tries a step of `dt` from the system's time, sets `error`, and moves the states if that is at most 1. The
  /// first does so in the lanes where `stiff` is 0, and the second where it is 1.
  static constexpr std::size_t explicit_step = 0;
  static constexpr std::size_t implicit_step = 1;
  /// Sets `decay`.
  static constexpr std::size_t stiffness = 2;
  /// Estimates how large the states of no known size will be `ahead` seconds on, in the lanes where that is not 0.
  static constexpr std::size_t forecast = 3;
  /// Sets `results` from the states at `share` of the way through the last step.
  static constexpr std::size_t sample = 4;
  /// Fires the first ticker on those states, in the lanes where its variable in `due` is not 0. The others follow.
  static constexpr std::size_t first_tick = 5;

  BatchProgram(System equations, const std::vector<Node>& outputs, double tolerance);
  BatchProgram(const BatchProgram&) = delete;
  BatchProgram& operator=(const BatchProgram&) = delete;
  ~BatchProgram() = default;

  System system;
  Node dt = 0;
  Node share = 0;
  Node ahead = 0;
  Node stiff = 0;
  Node decay = 0;  ///< a bound on the rate of the fastest
  Node error = 0;  ///< over that allowed
  Node fault = 0;  ///< 0 until a tick gives what is not finite
  std::vector<Node> due;
  std::vector<Node> results;
  std::vector<Memory> memories;

  std::vector<LaneBlock> blocks;
  std::vector<Node> variables;  ///< all of the graph's, in order
  LaneProgram lanes;
};

}  // namespace retinasc

#pragma once

#include "engine/batch/lane_loop.hpp"
#include "engine/steady/starting_point.hpp"

namespace retinasc {

/// Many runs of one network of single cells, which differ in their seeds and in the parameters that stay variables.
/// They go through time side by side, in the lanes of vectors. No run's result depends on the others.
class Batch {
 public:
  /// What is recorded: `count` samples of some outputs, from time 0 and `interval` apart.
  struct Sampling {
    std::vector<PortId> outputs;
    Ticks interval = 0;
    std::size_t count = 0;
  };

  /// Null for what lanes cannot take: mosaics, outside inputs, registers, events, delays, conditions that must be
  /// watched, and very many states. No variable's role may be `structure`. Throws InputError as a run would.
  static std::unique_ptr<Batch> of(Network network, const Options& options, const Sampling& sampling);

  /// If not, it is quicker than the solver of single cells only once it is compiled.
  bool suits_interpreter() const;
  /// Whether compiling is likely to make so many runs end sooner.
  bool repays_compiling(std::size_t runs) const;
  /// Goes from the interpreter to compiled code. Throws RunError, saying why, if it cannot.
  void compile();

  /// How many runs go together.
  std::size_t lanes() const { return loop_->lanes(); }

  /// A caller sets the values of the variables here.
  Network& network() { return network_; }
  /// Gives the next lane a run with those values. Returns false if this run must be left to the solver of single cells.
  bool add(std::uint64_t seed);
  /// Does the runs that were added, in that order. One that has no traces must be left to that solver too.
  std::vector<std::optional<RunTraces>> run() { return loop_->run(); }

  Batch(Network network, const Options& options, System system, const std::vector<Node>& outputs, Sampling sampling);

 private:
  /// One that opens at a time which the variables set.
  struct MovingGate {
    PortId symbol;
    bool open_before_start;           ///< as the steady state has it
    std::optional<std::size_t> feed;  ///< none if no output depends on it
  };

  double likely_steps() const;
  void find_moving_gates();
  void find_inputs_of_pools();

  Network network_;
  Sampling sampling_;
  BatchProgram program_;
  StartingPoint start_;
  std::vector<StartingPoint::Transfer> transfers_;
  std::vector<MovingGate> gates_;
  std::vector<std::size_t> inputs_of_pools_;
  std::vector<double> values_;
  std::optional<LaneLoop> loop_;
};

}  // namespace retinasc

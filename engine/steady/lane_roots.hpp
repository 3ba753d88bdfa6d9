#pragma once

#include "engine/codegen/lane_interpreter.hpp"
#include "engine/steady/steady_state.hpp"

namespace retinasc {

/// What a SteadyState finds, for a tile of cells at once.
///
/// The loops are solved one after another. A single state that decays linearly has its root in closed form. Any other
/// loop takes Newton's steps from the root of an earlier cell whose given values were within about 10 % of its own, or
/// from any root if it is linear. Where there is none, or the steps fail, that one lane is searched for from afar.
class LaneRoots {
 public:
  /// The work that some nodes need.
  struct Plan {
    std::vector<std::size_t> loops;
    std::vector<std::size_t> inputs;  ///< those that it reads
    LaneRoutine results;
  };

  /// The values that a loop was given, and then its states.
  using Root = std::vector<double>;
  /// For each loop, the roots by the leading bits of their given values.
  using Roots = std::vector<std::unordered_map<std::uint64_t, Root>>;

  class Worker;

  /// `scalar` must outlive it.
  explicit LaneRoots(const SteadyState& scalar);
  LaneRoots(const LaneRoots&) = delete;
  LaneRoots& operator=(const LaneRoots&) = delete;
  ~LaneRoots() = default;

  const System& system() const { return scalar_.system(); }
  Plan plan(const std::vector<Node>& wanted, bool every_loop) const;

  /// Lets all workers start from roots that one of them has found. None may be at work.
  void share(Roots found);

 private:
  struct Loop {
    std::vector<Node> states;
    std::vector<Node> given;
    std::vector<Node> changes;        ///< of Newton's step
    std::optional<Node> closed_form;  ///< NaN where it does not hold
    bool linear = false;
    std::optional<LaneRoutine> newton;
    std::optional<LaneRoutine> direct;
  };

  Loop describe(const OdeSystem& ode);
  LaneRoutine routine(const std::vector<Node>& nodes) const;

  const SteadyState& scalar_;
  Graph graph_;  ///< that of the system, with more nodes
  LaneProgram program_;
  std::vector<Loop> loops_;
  Roots shared_;
};

/// One thread's tile. Its results depend on the shared roots, and on those that it has found since `take_roots`.
class LaneRoots::Worker {
 public:
  explicit Worker(const LaneRoots& roots);

  /// Callers set the inputs here, and find the results here.
  LaneInterpreter<double>::Lanes& operator[](Node node) { return lanes_[node]; }

  /// False if a state never comes to rest in some lane.
  bool solve(const Plan& plan);
  /// As that of SteadyState.
  void apply_initial_values(bool settled_pools);
  void evaluate(const Plan& plan) { lanes_.run(plan.results); }

  Roots take_roots();

 private:
  using LaneSet = std::uint32_t;
  static_assert(interpreter_lanes == 32);

  bool solve_loop(std::size_t index);
  LaneSet solve_directly(const Loop& loop);
  LaneSet polish(std::size_t index, LaneSet open);
  std::uint64_t key_of(const Loop& loop, std::size_t lane) const;
  const Root* nearby_root(std::size_t index, std::uint64_t key) const;
  bool start_from(const Loop& loop, const Root& root, std::size_t lane);
  const Root* search(std::size_t index, std::size_t lane);

  const LaneRoots& roots_;
  LaneInterpreter<double> lanes_;
  std::vector<OdeSystem> equations_;  ///< by loop
  Vector values_;                     ///< of one lane
  std::vector<LaneInterpreter<double>::Lanes> changes_;
  Roots found_;
};

}  // namespace retinasc

#pragma once

#include "engine/mosaic/lane_crossings.hpp"

namespace retinasc {

/// Writes the blocks with which each cell of a tile keeps its own time and has its own events; see tile_loop.hpp.
class ClockWriter {
 public:
  /// Gives the program clocks if it has events, delays or guards. `uniforms` are the same in every cell.
  ClockWriter(CellProgram& program, const std::vector<Node>& uniforms);

  /// A float cannot hold a time that counts from the start of the run, nor the index of a draw.
  bool allows_single() const;

  /// Comes after the steps are written. Conditions that are curved in time are looked at about twice in each `step`.
  void write(StepWriter& steps, double step);

 private:
  Formula formula(Node node) const { return {&graph_, node}; }
  Formula mark(tile::Mark which) const { return formula(program_.clocks->mark(which)); }
  LaneBlock& phase(tile::Phase which) { return program_.clocks->phases[static_cast<std::size_t>(which)]; }
  void find_uses_of_time(const std::vector<Node>& uniforms);
  Formula is_due_by(Formula time) const;
  Formula has_hard_events() const;
  void write_fire(const StepWriter& steps);
  void write_judge(LaneCrossings& crossings);
  void write_locate(LaneCrossings& crossings);
  void write_advance(StepWriter& steps);
  void use_own_time(LaneBlock& block);

  CellProgram& program_;
  System& system_;
  Graph& graph_;
  std::vector<Node> formulas_;  ///< the rates, and those of the events
  std::optional<Guards> guards_;
  /// If those read the time only as its distance from uniform variables, these are the variables.
  std::optional<std::vector<Node>> origins_;

  Formula span_;
  Formula elapsed_;
  Formula length_;
  Formula share_;      ///< of the step that is to be taken
  Formula is_unsure_;  ///< whether a guard changes in it, or where
  Formula last_cut_;   ///< when a step last ended at a crossing
};

}  // namespace retinasc

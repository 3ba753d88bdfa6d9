#pragma once

#include <map>

#include "engine/mosaic/cell_program.hpp"
#include "engine/mosaic/symbolic_ode.hpp"
#include "engine/numerics/explicit_pair.hpp"

namespace retinasc {

/// Writes the steps of a CellProgram: explicit and implicit ones, the choice between them, and what accepts them.
class StepWriter {
 public:
  StepWriter(CellProgram& program, double tolerance);

  const SymbolicOde& ode() const { return ode_; }

  /// An output as it is shown, with no amount below 0.
  Formula cleaned(Node output);
  /// How large the terms are that a value is computed from.
  Formula size_of_terms(Node value) const { return ode_.sizes_of({&value, 1}, false)[0]; }

  /// Returns its place. With `also_inside`, it can run on states that are interpolated inside a step.
  int add_block(LaneBlock block, bool also_inside = false);
  /// The same value, but 0 in the lanes past the last cell if they can differ from it.
  Formula in_cells(Formula value) const;
  /// Makes a block keep the largest `value`, and returns its place among the measures.
  std::size_t measure(LaneBlock& block, Formula value);

  /// Makes each accepted step add to the variable `total` the integral of `value`, by the trapezoidal rule.
  /// With clocks it does nothing.
  void integrate(Node total, Node value) {
    if (!program_.clocks) integrals_.push_back({total, value});
  }

  /// Comes after all the blocks that run inside a step. `shortest` is the least time between stops that is usual.
  void write(double shortest);

  /// After that: makes a block move a state, and returns its new value. `target` tells where a variable's new value
  /// goes.
  Formula move_state(LaneBlock& block, std::size_t i, Formula change, const std::function<Node(Node)>& target);

  /// The coefficients of the first four powers of the share of a step.
  using Interpolant = std::array<Formula, 4>;
  /// By state: those of the step that was last tried. With clocks, each state that moves has one.
  const std::map<std::size_t, Interpolant>& interpolants() const { return inside_; }
  /// How far such a state has moved at a share of that step.
  Formula change_at(std::size_t i, Formula share) const;
  /// By state: the variables with what rounding has taken from it.
  const std::map<std::size_t, Formula>& carries() const { return carries_; }
  /// That of a step.
  double tolerance() const { return tolerance_; }

 private:
  /// What a method makes of one state.
  struct Outcome {
    Formula change;
    Interpolant inside;
    Formulas errors;
    bool is_brief = false;
  };

  Formula formula(Node node) const { return {&graph_, node}; }
  /// Whether a state's rate stays the same through a step.
  bool is_line(std::size_t i) const;
  void add_interpolant(std::size_t i);
  LaneBlock interpolated(LaneBlock block);
  Formula pending(Node variable);
  Formula size_for_rounding(Formula reach) const;
  Formula least_scale(std::size_t i, Formula reach_of_terms) const;
  void add_memories(double shortest);
  LaneBlock implicit_step();
  LaneBlock explicit_step(const PairTableau& tableau);
  LaneBlock step(const std::vector<Outcome>& outcomes, const SymbolicOde::Reach& reach);

  CellProgram& program_;
  System& system_;
  Graph& graph_;
  double run_tolerance_;
  double tolerance_;
  SymbolicOde ode_;
  Formulas x_;
  Formula time_;
  Formula dt_;
  std::map<Node, Node> pending_;               ///< by variable: the one that holds a step's result until it is accepted
  std::map<std::size_t, Interpolant> inside_;  ///< variables, for the states that are read inside a step
  std::map<std::size_t, Formula> peaks_;       ///< by state
  std::map<std::size_t, Formula> carries_;     ///< by state
  LaneBlock integrals_;
};

}  // namespace retinasc

#pragma once

#include "engine/mosaic/step_writer.hpp"
#include "engine/network/conditions.hpp"

namespace retinasc {

/// Writes the search for the first change of a guard in a step, for all the cells of a tile at once. Unlike Crossings
/// it cannot bisect, so it finds only a margin's one simple root, and otherwise says that it is unsure.
class LaneCrossings {
 public:
  LaneCrossings(CellProgram& program, StepWriter& steps, const Guards& guards);

  /// Each is 0 where it does not hold.
  struct Finding {
    Formula crosses;    ///< A margin has one root.
    Formula is_unsure;  ///< One may have several.
    Formula jumps;      ///< A guard may change that has no smooth margin, or on which a rate jumps.
  };

  /// Also makes the block keep what `locate` reads.
  Finding scan(LaneBlock& block);

  struct Root {
    Formula share;     ///< of the step, just past the first root
    Formula is_found;  ///< so that a guard has changed there, and none had just before
  };
  Root locate();

 private:
  /// A guard that has a smooth margin, with variables for that at the end of the step and for whether it crosses.
  struct Smooth {
    Formula margin;
    Formula at_end;
    Formula crosses;
  };

  Formula formula(Node node) const { return {&graph_, node}; }
  Formula at(Formula value, Formula share) const;
  std::array<Formula, 5> bernstein_of(Formula margin) const;
  Formula sign_changes(Formula margin, Formula& at_end) const;
  Formula changes_by(Formula share) const;
  bool is_smooth(const Guard& guard) const;

  System& system_;
  Graph& graph_;
  StepWriter& steps_;
  const Guards& guards_;
  Formula length_;
  bool single_;
  std::vector<Node> moving_;  ///< the states that move, and the time
  std::vector<Smooth> smooth_;
};

}  // namespace retinasc

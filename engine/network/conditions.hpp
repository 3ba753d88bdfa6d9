#pragma once

#include "engine/network/system.hpp"

// A condition is an operation whose result jumps or has a corner: a comparison, floor, abs, min or max. An adaptive
// solver can step over both ends of a stretch in which one holds, and never learn of it. So those that matter are
// watched.
namespace retinasc {

bool is_condition(Op op);

/// What each node of a system depends on. The graph may go on growing.
class Dependence {
 public:
  struct Traits {
    bool time = false;
    bool clock = false;   ///< a state whose rate reads no moving one, which is time under another name
    bool moving = false;  ///< a state whose rate is not 0, a delay or a course
    bool stored = false;  ///< a state that only ticks or events change
    bool other = false;   ///< any other variable, or a random draw
    /// Between the changes of its conditions it is constant in time (0), a straight line (1), or neither (2).
    int degree = 0;

    bool time_alone() const { return time && !moving && !stored && !other; }
  };

  explicit Dependence(const System& system);

  Traits of(Node node);

 private:
  Traits of_operation(const Graph::Term& term) const;

  const Graph& graph_;
  std::unordered_map<Node, Traits> variables_;
  std::vector<Traits> known_;
};

/// The nodes that `roots` are made of, with operands first, less those that only name the stream of a random draw.
std::vector<Node> nodes_outside_draws(const Graph& graph, std::span<const Node> roots);

/// A condition as the solver watches it.
struct Guard {
  Node indicator;  ///< It changes just when the condition does.
  Node margin;     ///< Where the indicator is a comparison, this is negative just when that holds.
};

Guard guard_of(Graph& graph, Node condition);

/// The conditions that some equations need watched.
struct Guards {
  std::vector<Guard> all;
  std::vector<Node> in_rates;   ///< the indicators of those that make a rate jump
  bool curved_in_time = false;  ///< One may change and change back with no other sign, so time must be scanned.

  /// Takes those in `rates` that read time, and all those in `watched` that can change between edges and ticks.
  Guards(Graph& graph, Dependence& dependence, std::span<const Node> rates, std::span<const Node> watched);
};

}  // namespace retinasc

#pragma once

#include "engine/graph.hpp"

namespace retinasc {

/// The instructions that compute some nodes of a graph from its variables and constants.
class Tape {
 public:
  Tape() = default;
  Tape(const Graph& graph, std::span<const Node> roots);

  /// `values` has a place for each node of the graph; see Graph::blank_values.
  void run(double* values) const;

 private:
  struct Instruction {
    Op op;
    Node result;
    std::array<Node, 3> operands;
  };

  std::vector<Instruction> instructions_;
};

}  // namespace retinasc

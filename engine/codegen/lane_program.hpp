#pragma once

#include <algorithm>
#include <optional>

#include "engine/symbolic/graph.hpp"

namespace retinasc {

struct LaneAssignment {
  Node variable;
  Node value;
};

/// Straight-line code. Its assignments take effect together.
using LaneBlock = std::vector<LaneAssignment>;

/// A graph as it is computed for many cells at once, with one in each lane of a vector. LaneCode compiles its blocks,
/// and LaneInterpreter runs them as they are.
class LaneProgram {
 public:
  LaneProgram() = default;
  /// `uniforms` are the variables that are the same in every lane. The graph must outlive it, and have all its nodes.
  LaneProgram(const Graph& graph, std::vector<Node> uniforms);

  const Graph& graph() const { return *graph_; }
  const std::vector<Node>& uniforms() const { return uniforms_; }
  int slot_of(Node uniform) const {
    return static_cast<int>(std::ranges::find(uniforms_, uniform) - uniforms_.begin());
  }

  /// Whether a node differs by lane. The others are doubles in any precision.
  bool varies(Node node) const { return varying_[node]; }

  /// The nodes that a block computes, with operands first.
  std::vector<Node> instructions(const LaneBlock& block) const;

  /// A random draw, with the stream that it comes from. Without `own_stream`, every lane draws as cell 0 does. The key
  /// and the tick may differ by lane only in double precision, as a float cannot hold them.
  struct Draw {
    Node key, tick, first, second;
    bool own_stream;
  };
  std::optional<Draw> draw(Node node) const;
  /// Throws std::logic_error if the draw cannot be made in single precision.
  void check_in_single(const Draw& draw) const;

 private:
  const Graph* graph_ = nullptr;
  std::vector<Node> uniforms_;
  std::vector<bool> varying_;
};

}  // namespace retinasc

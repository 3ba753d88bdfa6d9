#pragma once

#include "engine/symbolic/graph.hpp"
#include "engine/symbolic/machine_code.hpp"

namespace retinasc {

/// How many cells a tape can compute at once, if not one. Each node then has a value for each of these lanes, side by
/// side.
inline constexpr std::size_t tape_lanes = 32;

/// The places of the values of `nodes`, by node and then by lane.
std::vector<Node> places_in_lanes(std::span<const Node> nodes, std::size_t lanes);

/// Each of `values` in every lane.
std::vector<double> copied_to_lanes(std::span<const double> values, std::size_t lanes);

/// The instructions that compute some nodes of a graph from its variables and constants.
class Tape {
 public:
  Tape() = default;
  /// `lanes` is 1 or `tape_lanes`.
  Tape(const Graph& graph, std::span<const Node> roots, std::size_t lanes = 1);

  /// `values` has a place for each node of the graph; see Graph::blank_values. Only those of the roots are sure to be
  /// set.
  void run(double* values) const {
    if (code_) return code_->run(values);
    for (const std::vector<Instruction>& chain : chains_) chain[0].execute(chain.data(), values);
  }

  /// The same, for a tape that one thread runs again and again. It becomes machine code once it has run for about as
  /// long as that takes, which changes no result.
  void run_often(double* values) {
    if (--runs_until_compiled_ == 0) compile();
    run(values);
  }

  bool is_compiled() const { return code_ != nullptr; }

  struct Instruction {
    /// Does its work, and then calls the next instruction's.
    void (*execute)(const Instruction*, double*);
    Node result;
    std::array<Node, 3> operands;
  };

 private:
  void compile();

  std::vector<std::vector<Instruction>> chains_;
  std::vector<TapeStep> operations_;  ///< of a single lane, until they are compiled
  std::int64_t runs_until_compiled_ = 0;
  std::shared_ptr<const MachineCode> code_;
};

}  // namespace retinasc

#pragma once

#include "engine/codegen/lane_program.hpp"

namespace retinasc {

inline constexpr std::size_t interpreter_lanes = 32;

/// A block with its instructions in order.
struct LaneRoutine {
  LaneRoutine(const LaneProgram& program, LaneBlock block)
      : instructions{program.instructions(block)}, assignments{std::move(block)} {}

  std::vector<Node> instructions;
  LaneBlock assignments;
};

/// Runs the blocks of a LaneProgram one instruction at a time, each over all the lanes. `Real` is float or double.
template <class Real>
class LaneInterpreter {
 public:
  using Lanes = std::array<Real, interpreter_lanes>;

  /// The program must outlive it.
  explicit LaneInterpreter(const LaneProgram& program);

  Lanes& operator[](Node node) { return lanes_[node]; }
  const Lanes& operator[](Node node) const { return lanes_[node]; }
  void set_uniform(Node node, double value) { lanes_[node].fill(static_cast<Real>(scalars_[node] = value)); }

  /// `cell` is the place of the first lane's cell, which only random draws read.
  void run(const LaneRoutine& routine, std::size_t cell = 0);

 private:
  void draw(Node node, const LaneProgram::Draw& draw, std::size_t cell);

  const LaneProgram& program_;
  std::vector<double> scalars_;
  std::vector<Lanes> lanes_;
  std::vector<Lanes> assigned_;
};

extern template class LaneInterpreter<float>;
extern template class LaneInterpreter<double>;

}  // namespace retinasc

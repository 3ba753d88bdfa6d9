#include "engine/codegen/lane_interpreter.hpp"

namespace retinasc {
namespace {

template <class Real, Op op>
void compute_by_lane(Real* __restrict result, const Real* a, const Real* b, const Real* c) {
  for (std::size_t lane = 0; lane < interpreter_lanes; ++lane) result[lane] = compute(op, a[lane], b[lane], c[lane]);
}

template <class Real, std::size_t... op>
constexpr auto lane_functions(std::index_sequence<op...> /*ops*/) {
  return std::array{compute_by_lane<Real, static_cast<Op>(op)>...};
}

}  // namespace

template <class Real>
LaneInterpreter<Real>::LaneInterpreter(const LaneProgram& program)
    : program_{program}, scalars_{program.graph().blank_values()}, lanes_(scalars_.size()) {
  for (Node node = 0; node < scalars_.size(); ++node)
    if (program.graph().is_constant(node)) set_uniform(node, scalars_[node]);
}

template <class Real>
void LaneInterpreter<Real>::draw(Node node, const LaneProgram::Draw& draw, std::size_t cell) {
  std::array<double, interpreter_lanes> first{};
  std::array<double, interpreter_lanes> second{};
  std::copy(lanes_[draw.first].begin(), lanes_[draw.first].end(), first.begin());
  std::copy(lanes_[draw.second].begin(), lanes_[draw.second].end(), second.begin());
  draw_for_cells(static_cast<int>(program_.graph()[node].op), scalars_[draw.key], scalars_[draw.tick], cell,
                 draw.own_stream, interpreter_lanes, first.data(), second.data());
  std::copy(first.begin(), first.end(), lanes_[node].begin());
}

template <class Real>
void LaneInterpreter<Real>::run(const LaneRoutine& routine, std::size_t cell) {
  static constexpr auto functions = lane_functions<Real>(std::make_index_sequence<op_count>{});
  for (const Node node : routine.instructions) {
    const auto& [op, x, number] = program_.graph()[node];
    if (!program_.varies(node))
      set_uniform(node, compute(op, scalars_[x[0]], scalars_[x[1]], scalars_[x[2]]));
    else if (!is_draw(op))
      functions[static_cast<std::size_t>(op)](lanes_[node].data(), lanes_[x[0]].data(), lanes_[x[1]].data(),
                                              lanes_[x[2]].data());
    else
      draw(node, *program_.draw(node), cell);
  }
  assigned_.clear();
  for (const LaneAssignment& assignment : routine.assignments) assigned_.push_back(lanes_[assignment.value]);
  for (std::size_t i = 0; i < assigned_.size(); ++i) lanes_[routine.assignments[i].variable] = assigned_[i];
}

template class LaneInterpreter<float>;
template class LaneInterpreter<double>;

}  // namespace retinasc

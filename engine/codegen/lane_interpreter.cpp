#include "engine/codegen/lane_interpreter.hpp"

namespace retinasc {
namespace {

template <class Real, Op op>
[[gnu::flatten]] void compute_by_lane(Real* __restrict result, const Real* a, const Real* b, const Real* c) {
  // A call through the table itself is resolved too late for the compiler to inline it, and so to make vectors of it.
  constexpr auto function =
      std::get<Real (*)(Real, Real, Real)>(std::pair{entry_of(op).in_float, entry_of(op).in_double});
  for (std::size_t lane = 0; lane < interpreter_lanes; ++lane) result[lane] = function(a[lane], b[lane], c[lane]);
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
  if constexpr (std::is_same_v<Real, float>) program_.check_in_single(draw);
  const Op op = program_.graph()[node].op;
  for (std::size_t lane = 0; lane < interpreter_lanes; ++lane) {
    const auto whole = [&](Node own) -> double { return program_.varies(own) ? lanes_[own][lane] : scalars_[own]; };
    const double uniform =
        random::uniform(whole(draw.key), whole(draw.tick), draw.own_stream ? static_cast<double>(cell + lane) : 0);
    std::array<double, 3> x{lanes_[draw.first][lane], lanes_[draw.second][lane]};
    x[entry_of(op).arity - 1] = uniform;
    lanes_[node][lane] = static_cast<Real>(op == Op::uniform ? uniform : compute(op, x[0], x[1], x[2]));
  }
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

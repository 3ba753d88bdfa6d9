// Merson's explicit method of the fourth order (Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I,
// section II.4), as passes over a whole mosaic. Between two passes, the spatial stages act on its followed outputs.
//
// Memory is slower than arithmetic. So a pass keeps no rates, and works out those of the earlier stages again, from the
// states and from what the spatial stages gave then.
#include "engine/mosaic/coupling_blocks.hpp"
#include "engine/network/course.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

class FieldStepWriter {
 public:
  FieldStepWriter(CellProgram& program, StepWriter& steps, const CellProgram::Ties& ties)
      : program_{program},
        system_{program.system},
        steps_{steps},
        ties_{ties},
        x_{steps.ode().states()},
        dt_{formula(program.dt)} {}

  void write() {
    CellProgram::FieldStep& step = *(program_.field_step = CellProgram::FieldStep{});
    add_rates(x_);
    while (rates_.size() < times.size()) {
      const Formulas point = moved_by(tableau[rates_.size()]);
      add_ends(step.passes.emplace_back(), point, times[rates_.size()], false);
      add_rates(point);
    }
    step.passes.push_back(last_pass());
    step.passes.push_back(with_whole_courses(step.passes.back()));

    const SymbolicOde::Reach reach = steps_.ode().explicit_reach(dt_, false);
    LaneBlock& rounding = step.passes.emplace_back();
    for (CellProgram::FieldStep::Check& check : step.checks)
      check.terms = steps_.measure(rounding, reach.of_terms[check.state]);
    for (std::size_t i = 0; i < ties_.followed.size(); ++i) {
      const Formula largest = formula(program_.measures[program_.course_checks[i].terms]);
      rounding.push_back(
          {largest.node, largest.with(Op::max, steps_.in_cells(steps_.size_of_terms(ties_.followed[i]))).node});
    }
  }

 private:
  using Row = std::array<double, course::term_count>;

  static constexpr Row times{0, 1.0 / 3, 1.0 / 3, 0.5, 1};
  static constexpr std::array<Row, 5> tableau{
      {{}, {1.0 / 3}, {1.0 / 6, 1.0 / 6}, {1.0 / 8, 0, 3.0 / 8}, {0.5, 0, -1.5, 2}}};
  static constexpr Row error_weights{2.0 / 30, 0, -9.0 / 30, 8.0 / 30, -1.0 / 30};

  /// The integral, up to the share `s`, of the parabola through the rates at the start, the middle and the end.
  static Row weights_at(double s) {
    return {s * (1 + s * (2 * s / 3 - 1.5)), 0, 0, s * s * (2 - 4 * s / 3), s * s * (2 * s / 3 - 0.5)};
  }

  Formula formula(Node node) const { return {&system_.graph, node}; }

  Formula added(Formula start, const Row& weights, std::size_t i) const {
    for (std::size_t stage = 0; stage < rates_.size(); ++stage) start = start + weights[stage] * dt_ * rates_[stage][i];
    return start;
  }

  Formulas moved_by(const Row& weights) const {
    Formulas point = x_;
    for (std::size_t i = 0; i < x_.size(); ++i) point[i] = added(x_[i], weights, i);
    return point;
  }

  std::unordered_map<Node, Node> variables_at(const Formulas& point, double share) const {
    std::unordered_map<Node, Node> replaced{{system_.time, (formula(system_.time) + share * dt_).node}};
    for (std::size_t i = 0; i < x_.size(); ++i) replaced[x_[i].node] = point[i].node;
    return replaced;
  }

  /// The five terms of a course that is fed back hold its values at the five stages.
  void add_rates(const Formulas& point) {
    const std::size_t stage = rates_.size();
    std::unordered_map<Node, Node> replaced = variables_at(point, times[stage]);
    for (const std::size_t place : ties_.fed_back) {
      const System::Course& own = system_.courses[place];
      replaced[own.value] = system_.inputs[stage == 0 ? own.input : own.further_terms + stage - 1].variable;
    }
    Formulas& rates = rates_.emplace_back();
    for (const Node rate : system_.graph.substitute(steps_.ode().rates, std::move(replaced)))
      rates.push_back(formula(rate));
  }

  Formula output_at(std::size_t followed, const Formulas& point, double share) const {
    const Node output = steps_.cleaned(ties_.followed[followed]).node;
    return formula(system_.graph.substitute({&output, 1}, variables_at(point, share))[0]);
  }

  LaneBlock last_pass() {
    CellProgram::FieldStep& step = *program_.field_step;
    LaneBlock pass;
    Formulas& next = next_ = x_;
    Formula all_errors = dt_.number(0);
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const System::State& state = system_.states[i];
      if (state.formula == Graph::zero) continue;
      const Formula change = added(dt_.number(0), weights_at(1), i);
      const Formula error = abs(added(dt_.number(0), error_weights, i));
      next[i] = steps_.move_state(pass, i, change, [](Node variable) { return variable; });
      all_errors = all_errors + error;
      CellProgram::FieldStep::Check& check = step.checks.emplace_back(CellProgram::FieldStep::Check{
          i, steps_.measure(pass, error), steps_.measure(pass, abs(change)), steps_.measure(pass, abs(next[i]))});
      if (state.range.low >= 0 && state.typical_size)
        check.relative_error = steps_.measure(pass, error / (abs(next[i]) + smallest_scale * *state.typical_size));
    }
    // No maximum keeps a NaN, but a sum does.
    step.not_finite = program_.measures.size();
    const Formula found = formula(program_.measures.emplace_back(system_.graph.variable()));
    pass.push_back({found.node, (found + (all_errors - all_errors)).node});  // NOLINT(misc-redundant-expression)

    add_ends(pass, next, 1, true);
    return pass;
  }

  void add_ends(LaneBlock& pass, const Formulas& point, double share, bool of_all) const {
    for (std::size_t i = 0; i < ties_.followed.size(); ++i)
      if (of_all || ties_.is_in_loop[i])
        pass.push_back({program_.course_terms[i * (course::term_count - 1)], output_at(i, point, share).node});
  }

  LaneBlock with_whole_courses(LaneBlock pass) {
    std::ranges::copy(program_.blocks[*program_.influence_block], std::back_inserter(pass));
    for (std::size_t i = 0; i < ties_.followed.size(); ++i) {
      if (!ties_.is_passed_on[i]) continue;
      course::Terms<Formula> y;
      for (std::size_t point = 0; point + 1 < y.size(); ++point)
        y[point] = output_at(i, moved_by(weights_at(course::points[point])), course::points[point]);
      y.back() = output_at(i, next_, 1);
      const course::Terms<Formula> terms = course::through(y);
      for (std::size_t term = 2; term < terms.size(); ++term)
        pass.push_back({program_.course_terms[i * (terms.size() - 1) + term - 1], terms[term].node});
    }
    return pass;
  }

  CellProgram& program_;
  System& system_;
  StepWriter& steps_;
  const CellProgram::Ties& ties_;
  Formulas x_;
  Formula dt_;
  Formulas next_;
  std::vector<Formulas> rates_;  ///< by stage
};

}  // namespace

void add_field_step(CellProgram& program, StepWriter& steps, const CellProgram::Ties& ties) {
  constexpr std::size_t most_states = 24;  // More would take too long to compile.
  const auto varies = [&](std::size_t course) {
    return std::ranges::count(program.frames, program.system.inputs[program.system.courses[course].input].variable) > 0;
  };
  if (!ties.fed_back.empty() && std::ranges::all_of(ties.fed_back, varies) && program.influence_block &&
      !program.clocks && program.system.states.size() <= most_states)
    FieldStepWriter{program, steps, ties}.write();
}

}  // namespace retinasc

#include "engine/mosaic/step_writer.hpp"

#include "engine/numerics/amounts.hpp"
#include "engine/numerics/rodas.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

/// Past this, the second kind of step would cost more to compile than it is likely to save.
constexpr std::size_t most_explicit_states = 16;

/// The explicit step is stable up to 3.3 of the shortest time constant.
constexpr double longest_explicit_step = 2.5;

/// A step's error must also be small beside how far the state moves in it. That resolves a small response on a bright
/// background.
constexpr double share_of_movement = 1e-3;

/// An event ends a step on its interpolant, which is less exact than its end, and the times of spikes gather the errors
/// of all the steps before them.
double tolerance_with_events(double tolerance, bool single) {
  return std::max(tolerance * (single ? 0.1 : 0.02), single ? 1e-6 : 1e-13);
}

std::array<Formula, 4> in_powers(Formula change, Formula square, Formula cubic, Formula quartic) {
  return {change + square, cubic + quartic - square, -(cubic + 2 * quartic), quartic};
}

Formula state_at(Formula start, const std::array<Formula, 4>& powers, Formula share) {
  return start + share * (powers[0] + share * (powers[1] + share * (powers[2] + share * powers[3])));
}

}  // namespace

StepWriter::StepWriter(CellProgram& program, double tolerance)
    : program_{program},
      system_{program.system},
      graph_{system_.graph},
      run_tolerance_{tolerance},
      tolerance_{program.clocks ? tolerance_with_events(tolerance, program.single) : tolerance},
      ode_{system_},
      x_{ode_.states()},
      time_{formula(system_.time)},
      dt_{formula(program.clocks ? program.clocks->length : program.dt)} {}

Formula StepWriter::cleaned(Node output) {
  return formula(with_clean_amounts(system_, {&output, 1}, run_tolerance_)[0]);
}

int StepWriter::add_block(LaneBlock block, bool also_inside) {
  program_.inside_blocks.push_back(also_inside ? interpolated(block) : LaneBlock{});
  program_.blocks.push_back(std::move(block));
  return static_cast<int>(program_.blocks.size() - 1);
}

Formula StepWriter::in_cells(Formula value) const {
  return system_.tickers.empty() ? value : formula(program_.is_cell) * value;
}

std::size_t StepWriter::measure(LaneBlock& block, Formula value) {
  const Formula largest = formula(program_.measures.emplace_back(graph_.variable()));
  block.push_back({largest.node, largest.with(Op::max, in_cells(value)).node});
  return program_.measures.size() - 1;
}

Formula StepWriter::move_state(LaneBlock& block, std::size_t i, Formula change,
                               const std::function<Node(Node)>& target) {
  if (carries_.contains(i)) change = change + carries_[i];
  const Formula next = x_[i] + change;
  block.push_back({target(x_[i].node), next.node});
  if (carries_.contains(i)) block.push_back({target(carries_[i].node), (change - (next - x_[i])).node});
  return next;
}

LaneBlock StepWriter::interpolated(LaneBlock block) {
  for (LaneAssignment& assignment : block) {
    const std::vector<Node> read = graph_.variables_of({&assignment.value, 1});
    std::unordered_map<Node, Node> replaced;
    for (std::size_t i = 0; i < x_.size(); ++i) {
      if (!std::ranges::binary_search(read, x_[i].node)) continue;
      add_interpolant(i);
      replaced[x_[i].node] = state_at(x_[i], inside_[i], formula(program_.share)).node;
    }
    assignment.value = graph_.substitute({&assignment.value, 1}, std::move(replaced))[0];
  }
  return block;
}

Formula StepWriter::pending(Node variable) {
  if (!pending_.contains(variable)) pending_[variable] = graph_.variable();
  return formula(pending_[variable]);
}

// In single precision, a step moves a slow state by only a few of its last digits. What rounding takes from it is
// carried to the next step, as in Kahan's summation. A state that is known to be quick forgets such errors by itself.
void StepWriter::add_memories(double shortest) {
  for (std::size_t i = 0; i < x_.size(); ++i) {
    const System::State& state = system_.states[i];
    if (state.formula == Graph::zero) continue;
    if (!state.typical_size) {
      peaks_[i] = formula(graph_.variable());
      program_.peaks.push_back({state.variable, peaks_[i].node});
    }
    const Node slope = ode_.own_slope(i).node;
    const bool is_quick = graph_.is_constant(slope) && -graph_[slope].number * shortest > 5e-3;
    const auto sets_it = [&](const System::Ticker& ticker) {
      return std::ranges::count(ticker.updates, state.variable, &System::State::variable) > 0;
    };
    if (!program_.single || is_quick || std::ranges::any_of(system_.tickers, sets_it)) continue;
    carries_[i] = formula(program_.carries.emplace_back(graph_.variable()));
  }
}

bool StepWriter::is_line(std::size_t i) const {
  return std::ranges::none_of(graph_.variables_of({&ode_.rates[i], 1}), [this](Node variable) {
    const auto state = std::ranges::find(system_.states, variable, &System::State::variable);
    return variable == system_.time || (state != system_.states.end() && state->formula != Graph::zero);
  });
}

void StepWriter::add_interpolant(std::size_t i) {
  if (inside_.contains(i)) return;
  inside_[i].fill(time_.number(0));
  for (Formula& coefficient : std::span{inside_[i]}.first(program_.clocks && is_line(i) ? 1 : 4))
    coefficient = formula(graph_.variable());
}

Formula StepWriter::change_at(std::size_t i, Formula share) const {
  return state_at(time_.number(0), inside_.at(i), share);
}

void StepWriter::write(double shortest) {
  add_memories(shortest);
  for (std::size_t i = 0; program_.clocks && i < x_.size(); ++i)
    if (ode_.rates[i] != Graph::zero) add_interpolant(i);
  program_.implicit_step = implicit_step();
  if (x_.size() <= most_explicit_states) {
    program_.explicit_step = explicit_step(dormand_prince);
    if (!program_.clocks) program_.brief_step = explicit_step(bogacki_shampine);
    program_.stiffness = {{program_.result, (ode_.fastest_decay() * (1 / longest_explicit_step * dt_)).node}};
  }
  for (const auto& [variable, value] : pending_) program_.accept.push_back({variable, value});
  for (const auto& [i, peak] : peaks_) program_.accept.push_back({peak.node, abs(x_[i]).with(Op::max, peak).node});
}

LaneBlock StepWriter::implicit_step() {
  Formulas f = x_;
  Formulas next = x_;
  Formulas error = x_;
  Rodas<Formula> rodas;
  ode_(x_, f, time_);
  rodas.step(ode_, x_, f, time_, dt_, next, error);
  std::vector<Outcome> outcomes;
  outcomes.reserve(x_.size());
  for (std::size_t i = 0; i < x_.size(); ++i)
    outcomes.push_back(
        {rodas.change(i), in_powers(rodas.change(i), rodas.square[i], rodas.cubic[i], time_.number(0)), {error[i]}});
  for (const double share : Rodas<Formula>::checked_shares) {
    rodas.interpolation_error(ode_, share, x_, next, time_, dt_, error);
    for (const auto& read : inside_) outcomes[read.first].errors.push_back(error[read.first]);
  }
  return step(outcomes, ode_.implicit_reach());
}

LaneBlock StepWriter::explicit_step(const PairTableau& tableau) {
  Formulas f = x_;
  Formulas error = x_;
  ExplicitPair<Formula> method{tableau};
  // The estimate of the lower order has no margin of its own.
  const bool is_brief = &tableau == &bogacki_shampine;
  ode_(x_, f, time_);
  method.step(ode_, x_, f, time_, dt_, error);
  std::vector<Outcome> outcomes;
  outcomes.reserve(x_.size());
  for (std::size_t i = 0; i < x_.size(); ++i)
    if (program_.clocks && is_line(i))
      outcomes.push_back({dt_ * f[i], {dt_ * f[i]}});
    else
      outcomes.push_back({method.change[i],
                          in_powers(method.change[i], method.square[i], method.cubic[i], method.quartic[i]),
                          {(is_brief ? 3 : 1) * error[i]},
                          is_brief});
  // The sizes of the terms would cost half as much as the step, so they are worked out only when one has failed.
  SymbolicOde::Reach reach = ode_.explicit_reach(dt_);
  program_.reject.clear();
  for (const auto& [i, peak] : peaks_)
    program_.reject.push_back({peak.node, peak.with(Op::max, size_for_rounding(reach.of_terms[i])).node});
  reach.of_terms.assign(x_.size(), time_.number(0));
  if (is_brief) reach.of_others = reach.of_terms;
  return step(outcomes, reach);
}

/// The size that a state must be taken to have if the rounding of terms of this `reach` is to pass as no error.
Formula StepWriter::size_for_rounding(Formula reach) const {
  const double noise = program_.single ? rounding_of_estimate<float> : rounding_of_estimate<double>;
  return noise / (tolerance_ * smallest_scale) * reach;
}

/// A step of under a microsecond keeps the bound of a state of size 1. No step could meet a relative one for a state
/// that rises from 0 as a high power of time.
Formula StepWriter::least_scale(std::size_t i, Formula reach_of_terms) const {
  if (!peaks_.contains(i)) return dt_.number(smallest_scale * system_.states[i].typical_size.value_or(1));
  const Formula least_size = select(dt_ < dt_.number(1e-6), dt_.number(1), dt_.number(1e-27));
  const Formula size = peaks_.at(i).with(Op::max, least_size) + size_for_rounding(reach_of_terms);
  return smallest_scale * size.with(Op::min, dt_.number(1));
}

LaneBlock StepWriter::step(const std::vector<Outcome>& outcomes, const SymbolicOde::Reach& reach) {
  const double rounding = program_.single ? rounding_of_step<float> : rounding_of_step<double>;
  LaneBlock block;
  std::unordered_map<Node, Node> at_end{{time_.node, (time_ + dt_).node}};
  Formula total = time_.number(0);
  for (std::size_t i = 0; i < x_.size(); ++i) {
    if (program_.clocks && !inside_.contains(i)) continue;
    // With clocks, the states move only once it is known where the step is cut.
    const Formula next = program_.clocks
                             ? x_[i] + outcomes[i].change
                             : move_state(block, i, outcomes[i].change, [this](Node own) { return pending(own).node; });
    at_end[x_[i].node] = next.node;
    for (std::size_t power = 0; inside_.contains(i) && power < inside_[i].size(); ++power)
      if (inside_[i][power].node != Graph::zero)
        block.push_back({inside_[i][power].node, outcomes[i].inside[power].node});

    if (outcomes[i].errors.empty()) continue;
    Formula size = abs(x_[i]).with(Op::max, abs(next));
    if (!outcomes[i].is_brief) {
      const Formula movement = abs(outcomes[i].change) + abs(outcomes[i].inside[1]);
      size = size.with(Op::min, std::max(share_of_movement / tolerance_, 1.0) * movement +
                                    std::max(rounding / tolerance_, 1e-3) * size);
    }
    const Formula scale = size + least_scale(i, reach.of_terms[i]) + rounding / tolerance_ * reach.of_others[i];
    for (const Formula error : outcomes[i].errors) {
      const Formula share =
          outcomes[i].errors.size() > 1 ? error * (1 / scale) : error / scale;  // Its square could overflow.
      // A brief step only passes or fails, which needs no division.
      total = total + (outcomes[i].is_brief ? 1 - (abs(error) < tolerance_ * scale) : share * share);
    }
  }
  for (const auto& [variable, value] : integrals_) {
    const Formula ends = formula(value) + formula(graph_.substitute({&value, 1}, at_end)[0]);
    block.push_back({pending(variable).node, (formula(variable) + 0.5 * dt_ * ends).node});
  }
  total = 1 / (tolerance_ * tolerance_) * total;
  block.push_back({program_.result, total.node});
  return block;
}

}  // namespace retinasc

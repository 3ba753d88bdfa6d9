#include "engine/mosaic/cell_program.hpp"

#include <set>
#include <unordered_set>

#include "engine/mosaic/flags.hpp"
#include "engine/mosaic/symbolic_ode.hpp"
#include "engine/numerics/amounts.hpp"
#include "engine/numerics/rodas.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

/// A vector division costs as much as ten products, so (x / y) z / w becomes x z / (y w).
Node with_one_division(Graph& graph, Node node) {
  const Graph::Term quotient = graph[node];
  const Graph::Term above = graph[quotient.operands[0]];
  for (int side = 0; side < 2 && quotient.op == Op::divide && above.op == Op::multiply; ++side)
    if (const Graph::Term inner = graph[above.operands[side]]; inner.op == Op::divide)
      return graph.apply(Op::divide, graph.apply(Op::multiply, inner.operands[0], above.operands[1 - side]),
                         graph.apply(Op::multiply, inner.operands[1], quotient.operands[1]));
  return node;
}

class ProgramWriter {
 public:
  explicit ProgramWriter(CellProgram& program)
      : program_{program}, system_{program.system}, graph_{system_.graph}, ode_{system_}, x_{ode_.states()} {
    for (Formulas* scratch : {&next_, &kept_.square, &kept_.cubic})
      for (std::size_t i = 0; i < x_.size(); ++i) scratch->push_back({&graph_, graph_.variable()});
  }

  /// Decides whether the cells need flags.
  void add_flags() {
    std::vector<Node> watched;
    for (const System::Event& event : system_.events) watched.push_back(event.condition);
    Dependence dependence{system_};
    guards_.emplace(graph_, dependence, ode_.rates, watched);
    if (system_.events.empty() && system_.delays.empty() && guards_->all.empty()) return;
    program_.flags = {graph_.variable(), graph_.variable(), 0, guards_->curved_in_time};
  }

  void add_flag_block() {
    program_.flags->block = static_cast<int>(program_.blocks.size());
    program_.blocks.push_back({{program_.flags->flag, flag_of_instant(program_, {&graph_, system_.time}).node}});
  }

  void add_ticks() {
    std::unordered_set<Node> active{ode_.variables.begin(), ode_.variables.end()};
    for (const Node variable : graph_.variables_of(ode_.rates)) active.insert(variable);
    for (const System::Ticker& ticker : system_.tickers) {
      CellProgram::Tick& tick =
          program_.ticks.emplace_back(CellProgram::Tick{static_cast<int>(program_.blocks.size())});
      tick.passive = !ticker.deferred && !program_.flags &&
                     std::none_of(ticker.updates.begin(), ticker.updates.end(),
                                  [&](const auto& update) { return active.contains(update.variable); });
      LaneBlock block;
      LaneBlock commit;
      for (const System::State& update : ticker.updates) {
        block.push_back(
            {ticker.deferred ? graph_.variable() : update.variable, with_one_division(graph_, update.formula)});
        commit.push_back({update.variable, block.back().variable});
      }
      program_.inside_blocks.resize(program_.blocks.size());
      program_.inside_blocks.push_back(tick.passive ? interpolated(block) : LaneBlock{});
      program_.blocks.push_back(std::move(block));
      if (!ticker.deferred) continue;
      tick.commit = program_.blocks.size();
      program_.blocks.push_back(std::move(commit));
    }
  }

  void add_step(double tolerance) {
    const Formula t{&graph_, system_.time};
    const Formula dt{&graph_, program_.dt};
    Formulas f = x_;
    Formulas next = x_;
    Formulas error = x_;
    Rodas<Formula> rodas;
    ode_(x_, f, t);
    rodas.step(ode_, x_, f, t, dt, next, error);

    const double rounding = program_.single ? rounding_of_step<float> : rounding_of_step<double>;
    const double noise = program_.single ? rounding_of_estimate<float> : rounding_of_estimate<double>;
    const Formulas reach = ode_.reach_of_rounding();
    Formulas weights = x_;
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const Formula scale =
          x_[i].with(Op::abs).with(Op::max, next[i].with(Op::abs)) + least_scale(i, noise / tolerance * reach[i]);
      weights[i] = 1 / (scale + rounding / tolerance * ode_.reach_of_others(i));
    }
    Formula total{&graph_};
    const auto add_error = [&](std::size_t i) {
      const Formula share = error[i] * weights[i];  // before the square, which could overflow
      total = total + share * share;
    };
    for (std::size_t i = 0; i < x_.size(); ++i) add_error(i);
    for (const double share : Rodas<Formula>::checked_shares) {
      rodas.interpolation_error(ode_, share, x_, next, t, dt, error);
      for (const std::size_t i : read_inside_) add_error(i);
    }
    const Formula flag{&graph_, program_.flags ? program_.flags->flag : Graph::zero};
    for (std::size_t i = 0; i < x_.size(); ++i) {
      program_.step.push_back({next_[i].node, next[i].node});
      program_.accept.push_back({x_[i].node, select(flag, x_[i], next_[i]).node});
    }
    for (const auto& [state, variable] : program_.peaks)
      program_.accept.push_back({variable, abs({&graph_, state}).with(Op::max, {&graph_, variable}).node});
    for (const std::size_t i : read_inside_)
      program_.step.insert(program_.step.end(),
                           {{kept_.square[i].node, rodas.square[i].node}, {kept_.cubic[i].node, rodas.cubic[i].node}});
    total = 1 / (tolerance * tolerance) * total;
    if (program_.flags) {
      const StepFlags flags = flags_of_step(program_, *guards_, [&](double share, std::size_t i) {
        return share == 1 ? next[i] : rodas.interpolate(share, x_, next, i);
      });
      // A cell whose rate jumps, or that asks for very short steps on its way to an event, is done again alone. So its
      // error must neither shorten the step nor lengthen it.
      const Formula is_hard = flags.of_rates + (dt < dt.number(1e-5)) * (1 - (total < total.number(1)));
      program_.step.push_back({flag.node, (flags.any + is_hard).node});
      total = system_.delays.empty() ? select(is_hard, total.number(0.4), total) : total.number(0);
    }
    program_.step.push_back({program_.result, total.node});
  }

  void add_output(Node output, double tolerance) {
    program_.output_blocks.push_back(static_cast<int>(program_.blocks.size()));
    program_.blocks.push_back({{program_.result, with_clean_amounts(system_, {&output, 1}, tolerance)[0]}});
  }

 private:
  /// A step of under a microsecond keeps the bound of a state of size 1. No step could meet a relative one for a state
  /// that rises from 0 as a high power of time.
  Formula least_scale(std::size_t i, Formula noise) {
    const System::State& state = system_.states[i];
    const Formula dt{&graph_, program_.dt};
    if (state.typical_size || state.formula == Graph::zero)
      return dt.number(smallest_scale * state.typical_size.value_or(1));
    const Formula peak{&graph_,
                       program_.peaks.emplace_back(CellProgram::Peak{state.variable, graph_.variable()}).variable};
    const Formula least_size = select(dt < dt.number(1e-6), dt.number(1), dt.number(1e-27));
    return (smallest_scale * peak.with(Op::max, least_size) + noise).with(Op::min, dt.number(smallest_scale));
  }

  LaneBlock interpolated(LaneBlock block) {
    std::unordered_map<Node, Node> inside;
    for (std::size_t i = 0; i < x_.size(); ++i)
      inside[x_[i].node] = kept_.interpolate(Formula{&graph_, program_.share}, x_, next_, i).node;
    for (LaneAssignment& assignment : block) {
      for (const Node variable : graph_.variables_of({&assignment.value, 1}))
        if (inside.contains(variable))
          read_inside_.insert(std::find(ode_.variables.begin(), ode_.variables.end(), variable) -
                              ode_.variables.begin());
      assignment.value = graph_.substitute({&assignment.value, 1}, inside)[0];
    }
    return block;
  }

  CellProgram& program_;
  System& system_;
  Graph& graph_;
  SymbolicOde ode_;
  Formulas x_;
  Formulas next_;        ///< variables that hold a step's result until it is accepted
  Rodas<Formula> kept_;  ///< and its interpolant
  std::set<std::size_t> read_inside_;
  std::optional<Guards> guards_;
};

/// Whether the products of the constants in the rates stay far from the ends of single precision.
bool constants_fit_single(const System& system) {
  std::vector<Node> rates;
  for (const System::State& state : system.states) rates.push_back(state.formula);
  return std::ranges::all_of(system.graph.needed_by(rates), [&](Node node) {
    const double size = std::abs(system.graph[node].number);
    return size == 0 || std::isinf(size) || (size > 1e-18 && size < 1e18);
  });
}

std::vector<Node> changing_variables(const CellProgram& program) {
  const System& system = program.system;
  std::set<Node> changed;
  for (const System::State& state : system.states) changed.insert(state.variable);
  for (const System::Ticker& ticker : system.tickers)
    for (const System::State& update : ticker.updates) changed.insert(update.variable);
  for (const System::Event& event : system.events) changed.insert(event.was_true);
  for (const System::Delay& delay : system.delays) changed.insert({delay.value, delay.slope, delay.since});
  for (const CellProgram::Peak& peak : program.peaks) changed.insert(peak.variable);
  if (program.flags) changed.insert({program.flags->flag, program.flags->next_due});
  return {changed.begin(), changed.end()};
}

}  // namespace

CellProgram::CellProgram(System equations, const std::vector<bool>& varies, const std::vector<Node>& outputs,
                         double tolerance, bool wants_single)
    : system{std::move(equations)},
      dt{system.graph.variable()},
      share{system.graph.variable()},
      result{system.graph.variable()} {
  std::vector<Node> uniforms{system.time, dt, share};
  for (const System::Feed& feed : system.feeds) uniforms.insert(uniforms.end(), {feed.value, feed.slope, feed.since});
  for (std::size_t i = 0; i < system.inputs.size(); ++i)
    (varies[i] ? frames : uniforms).push_back(system.inputs[i].variable);

  ProgramWriter writer{*this};
  writer.add_flags();
  single = wants_single && !flags && !system.keeps_times && constants_fit_single(system);
  writer.add_ticks();
  writer.add_step(tolerance);
  for (const Node output : outputs) writer.add_output(output, tolerance);
  if (flags) writer.add_flag_block();

  stored = changing_variables(*this);
  changing = stored.size();
  stored.insert(stored.end(), system.dark_values.begin(), system.dark_values.end());

  lanes = {system.graph, std::move(uniforms)};
}

}  // namespace retinasc

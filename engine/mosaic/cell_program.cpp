#include "engine/mosaic/cell_program.hpp"

#include <set>
#include <unordered_set>

#include "engine/mosaic/clock_writer.hpp"
#include "engine/mosaic/coupling_blocks.hpp"
#include "engine/mosaic/step_writer.hpp"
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
  ProgramWriter(CellProgram& program, StepWriter& steps)
      : program_{program}, system_{program.system}, graph_{system_.graph}, steps_{steps}, ode_{steps_.ode()} {}

  void add_ticks() {
    std::unordered_set<Node> active{ode_.variables.begin(), ode_.variables.end()};
    for (const Node variable : graph_.variables_of(ode_.rates)) active.insert(variable);
    for (const System::Ticker& ticker : system_.tickers) {
      CellProgram::Tick& tick = program_.ticks.emplace_back();
      tick.passive = !ticker.deferred && !program_.clocks &&
                     std::none_of(ticker.updates.begin(), ticker.updates.end(),
                                  [&](const auto& update) { return active.contains(update.variable); });
      LaneBlock block;
      LaneBlock commit;
      for (const System::State& update : ticker.updates) {
        block.push_back(
            {ticker.deferred ? graph_.variable() : update.variable, with_one_division(graph_, update.formula)});
        commit.push_back({update.variable, block.back().variable});
      }
      tick.block = steps_.add_block(std::move(block), tick.passive);
      if (ticker.deferred) tick.commit = steps_.add_block(std::move(commit));
    }
  }

  void add_output(Node output) {
    program_.output_blocks.push_back(steps_.add_block({{program_.result, steps_.cleaned(output).node}}));
    program_.output_terms.push_back(steps_.size_of_terms(output).node);
  }

 private:
  CellProgram& program_;
  System& system_;
  Graph& graph_;
  StepWriter& steps_;
  const SymbolicOde& ode_;
};

/// The usual time between the stops of a run, at its least.
double shortest_interval(const System& system, const Options& options) {
  double shortest = options.sample > 0 ? std::min(options.step, options.sample) : options.step;
  for (const System::Ticker& ticker : system.tickers) shortest = std::min(shortest, to_seconds(ticker.period));
  return shortest;
}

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
  changed.insert(program.carries.begin(), program.carries.end());
  if (program.clocks) changed.insert(program.clocks->proposal);
  if (program.clocks && program.clocks->next_due) changed.insert(*program.clocks->next_due);
  return {changed.begin(), changed.end()};
}

}  // namespace

CellProgram::CellProgram(System equations, const std::vector<bool>& varies, const std::vector<Node>& outputs,
                         const Ties& ties, const Options& options)
    : system{std::move(equations)},
      dt{system.graph.variable()},
      share{system.graph.variable()},
      result{system.graph.variable()},
      is_cell{system.graph.variable()} {
  std::vector<Node> uniforms{system.time, dt, share};
  for (const System::Feed& feed : system.feeds) uniforms.insert(uniforms.end(), {feed.value, feed.slope, feed.since});
  for (std::size_t i = 0; i < system.inputs.size(); ++i)
    (varies[i] ? frames : uniforms).push_back(system.inputs[i].variable);

  ClockWriter clock_writer{*this, uniforms};
  single = options.precision == Precision::single_precision && clock_writer.allows_single() && !system.keeps_times &&
           constants_fit_single(system);
  StepWriter steps{*this, mosaic_tolerance(options)};
  ProgramWriter writer{*this, steps};
  writer.add_ticks();
  add_courses(*this, steps, ties.followed);
  steps.write(shortest_interval(system, options));
  if (clocks) clock_writer.write(steps, options.step);
  add_influences(*this, steps);
  add_field_step(*this, steps, ties);
  for (const Node output : outputs) writer.add_output(output);

  stored = changing_variables(*this);
  changing = stored.size();
  stored.insert(stored.end(), system.dark_values.begin(), system.dark_values.end());

  lanes = {system.graph, std::move(uniforms)};
}

}  // namespace retinasc

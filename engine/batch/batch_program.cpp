#include "engine/batch/batch_program.hpp"

#include <unordered_set>

#include "engine/mosaic/symbolic_ode.hpp"
#include "engine/numerics/amounts.hpp"
#include "engine/numerics/rodas.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

Formula larger_of(Formula a, Formula b) { return a.with(Op::max, b); }
Formula smaller_of(Formula a, Formula b) { return a.with(Op::min, b); }

class BatchWriter {
 public:
  BatchWriter(BatchProgram& program, double tolerance)
      : program_{program},
        system_{program.system},
        graph_{system_.graph},
        tolerance_{tolerance},
        ode_{system_},
        x_{ode_.states()},
        time_{formula(system_.time)},
        dt_{formula(program.dt)} {
    for (std::size_t i = 0; i < x_.size(); ++i) {
      for (Formulas* kept : {&begin_, &kept_.square, &kept_.cubic}) kept->push_back(variable());
      const Scale& scale = scales_.emplace_back(Scale{variable(), variable(), variable(), variable()});
      program_.memories.push_back({scale.first.node, x_[i].node, false});
      program_.memories.push_back({scale.peak.node, x_[i].node, true});
    }
  }

  LaneBlock step() {
    Formulas f = x_;
    Formulas next = x_;
    Formulas estimate = x_;
    Rodas<Formula> rodas;
    ode_(x_, f, time_);
    rodas.step(ode_, x_, f, time_, dt_, next, estimate);
    std::vector<Formulas> errors{estimate};
    for (const double share : Rodas<Formula>::checked_shares)
      rodas.interpolation_error(ode_, share, x_, next, time_, dt_, errors.emplace_back(x_));
    const Formula error = worst_error(errors, next);
    const Formula refused = number(1) < error;

    LaneBlock block{{program_.error, error.node}};
    const auto move = [&](Formula own, Formula value) {
      block.push_back({own.node, select(refused, own, value).node});
    };
    for (std::size_t i = 0; i < x_.size(); ++i) {
      // Denormal numbers are a hundred times slower.
      move(x_[i], select(abs(next[i]) < number(1e-150), number(0), next[i]));
      move(scales_[i].moved, larger_of(scales_[i].moved, abs(next[i] - scales_[i].first)));
      if (!system_.states[i].typical_size) move(scales_[i].peak, larger_of(scales_[i].peak, abs(next[i])));
      block.insert(block.end(), {{begin_[i].node, x_[i].node},
                                 {kept_.square[i].node, rodas.square[i].node},
                                 {kept_.cubic[i].node, rodas.cubic[i].node}});
    }
    return block;
  }

  /// One long implicit Euler step, as for single cells.
  LaneBlock forecast() {
    if (std::ranges::all_of(system_.states, [](const System::State& state) { return state.typical_size.has_value(); }))
      return {};
    const Formula ahead = formula(program_.ahead);
    Formulas change = x_;
    ode_(x_, change, time_);
    for (std::size_t i = 0; i < x_.size(); ++i) change[i] = change[i] + ode_.drift(i) * smaller_of(ahead, number(1e-3));
    ode_.prepare(x_, time_, 1 / ahead);
    ode_.solve(change);
    const Formulas terms = ode_.reach_of_rounding();
    LaneBlock block;
    for (std::size_t i = 0; i < x_.size(); ++i) {
      if (system_.states[i].typical_size) continue;
      const Formula noise = rounding_of_estimate<double> / (tolerance_ * smallest_scale) * terms[i];
      const Formula size = (abs(x_[i] + change[i]) + noise).with(op_named("finite_size"));
      block.push_back({scales_[i].forecast.node, select(ahead, size, scales_[i].forecast).node});
    }
    return block;
  }

  LaneBlock sample(const std::vector<Node>& outputs) {
    LaneBlock block;
    for (const Node value : shown(outputs)) block.push_back({program_.results.emplace_back(graph_.variable()), value});
    return block;
  }

  LaneBlock tick(const System::Ticker& ticker) {
    const Formula due = formula(program_.due.emplace_back(graph_.variable()));
    Formula fault = formula(program_.fault);
    LaneBlock block;
    for (const System::State& update : ticker.updates) {
      const Formula value = select(due, formula(shown({update.formula})[0]), formula(update.variable));
      block.push_back({update.variable, value.node});
      fault = fault + (value - formula(value.node));
    }
    block.push_back({program_.fault, fault.node});
    return block;
  }

 private:
  /// The variables of an ErrorScale.
  struct Scale {
    Formula first, moved, peak, forecast;
  };

  Formula formula(Node node) const { return {&graph_, node}; }
  Formula number(double value) const { return time_.number(value); }
  Formula variable() const { return formula(graph_.variable()); }

  /// That of an ErrorScale, for the step that was last written.
  Formula error_scale(std::size_t i, Formula next) const {
    const Scale& own = scales_[i];
    const std::optional<double> typical = system_.states[i].typical_size;
    const Formula size = typical ? number(*typical)
                                 : smaller_of(larger_of(larger_of(own.peak, own.forecast), number(1e-140)), number(1));
    const Formula value = larger_of(abs(x_[i]), abs(next));
    const double least_share = std::clamp(1e-13 / tolerance_, 1e-3, 1.0);
    return smaller_of(value, 1000 * larger_of(own.moved, abs(next - own.first)) + least_share * value) +
           smallest_scale * size + rounding_of_step<double> / tolerance_ * ode_.reach_of_others(i);
  }

  /// Huge if anything is not finite.
  Formula worst_error(const std::vector<Formulas>& errors, const Formulas& next) const {
    Formula worst = number(0);
    Formula total = number(0);
    for (std::size_t i = 0; i < x_.size(); ++i) {
      Formula largest = abs(errors[0][i]);
      for (std::size_t k = 1; k < errors.size(); ++k) largest = larger_of(largest, abs(errors[k][i]));
      worst = larger_of(worst, largest / error_scale(i, next[i]));
      total = total + next[i];
      for (const Formulas& estimate : errors) total = total + estimate[i];
    }
    return select(abs(total) < number(1e300), 1 / tolerance_ * worst, number(1e30));
  }

  /// The same formulas on the states inside the last step.
  std::vector<Node> shown(const std::vector<Node>& formulas) {
    const Formula share = formula(program_.share);
    std::unordered_map<Node, Node> inside;
    for (std::size_t i = 0; i < x_.size(); ++i)
      inside[x_[i].node] = select(share < number(1), kept_.interpolate(share, begin_, x_, i), x_[i]).node;
    return graph_.substitute(with_clean_amounts(system_, formulas, tolerance_), std::move(inside));
  }

  BatchProgram& program_;
  System& system_;
  Graph& graph_;
  double tolerance_;
  SymbolicOde ode_;
  Formulas x_;  ///< at the end of the last step
  Formula time_;
  Formula dt_;
  Formulas begin_;       ///< the states at its start
  Rodas<Formula> kept_;  ///< its interpolant
  std::vector<Scale> scales_;
};

}  // namespace

void restrict_to_outputs(System& system, const std::vector<Node>& outputs) {
  std::unordered_multimap<Node, Node> drives;
  for (const System::State& state : system.states) drives.emplace(state.variable, state.formula);
  for (const System::Ticker& ticker : system.tickers)
    for (const System::State& update : ticker.updates) drives.emplace(update.variable, update.formula);

  std::unordered_set<Node> needed;
  for (std::vector<Node> waiting = outputs; !waiting.empty();) {
    const Node node = waiting.back();
    waiting.pop_back();
    if (!needed.insert(node).second) continue;
    std::ranges::copy(system.graph[node].used(), std::back_inserter(waiting));
    for (auto [drive, last] = drives.equal_range(node); drive != last; ++drive) waiting.push_back(drive->second);
  }

  const auto is_needless = [&](const System::State& state) { return !needed.contains(state.variable); };
  std::erase_if(system.states, is_needless);
  for (System::Ticker& ticker : system.tickers) std::erase_if(ticker.updates, is_needless);
  std::erase_if(system.tickers, [](const System::Ticker& ticker) { return ticker.updates.empty(); });
  std::erase_if(system.feeds,
                [&](const System::Feed& feed) { return !needed.contains(feed.kink.value_or(feed.value)); });
}

BatchProgram::BatchProgram(System equations, const std::vector<Node>& outputs, double tolerance)
    : system{std::move(equations)},
      dt{system.graph.variable()},
      share{system.graph.variable()},
      ahead{system.graph.variable()},
      error{system.graph.variable()},
      fault{system.graph.variable()} {
  BatchWriter writer{*this, tolerance};
  blocks = {writer.step(), writer.forecast(), writer.sample(outputs)};
  for (const System::Ticker& ticker : system.tickers) blocks.push_back(writer.tick(ticker));
  for (Node node = 0; node < system.graph.size(); ++node)
    if (system.graph[node].op == Op::variable) variables.push_back(node);
  lanes = {system.graph, {}};
}

}  // namespace retinasc

#include "engine/batch/batch_program.hpp"

#include <unordered_set>

#include "engine/mosaic/symbolic_ode.hpp"
#include "engine/numerics/amounts.hpp"
#include "engine/numerics/explicit_pair.hpp"
#include "engine/numerics/rodas.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {
namespace {

Formula greater_formula(Formula a, Formula b) { return a.with(Op::max, b); }
Formula lesser_formula(Formula a, Formula b) { return a.with(Op::min, b); }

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
    for (const Formula state : x_) {
      begin_.push_back(variable());
      inside_.push_back({variable(), variable(), variable()});
      const Scale& scale = scales_.emplace_back(Scale{variable(), variable(), variable(), variable()});
      program_.memories.push_back({scale.first.node, state.node, false});
      program_.memories.push_back({scale.peak.node, state.node, true});
    }
  }

  LaneBlock explicit_step() {
    Formulas f = x_;
    Formulas error = x_;
    ExplicitPair<Formula> method{dormand_prince};
    ode_(x_, f, time_);
    method.step(ode_, x_, f, time_, dt_, error);
    const Formulas reach = ode_.explicit_reach(dt_).of_others;
    std::vector<Outcome> outcomes;
    for (std::size_t i = 0; i < x_.size(); ++i)
      outcomes.push_back(
          {x_[i] + method.change[i], {method.square[i], method.cubic[i], method.quartic[i]}, {error[i]}, reach[i]});
    return step(outcomes, 1 - formula(program_.stiff));
  }

  LaneBlock implicit_step() {
    Formulas f = x_;
    Formulas next = x_;
    Formulas error = x_;
    Rodas<Formula> method;
    ode_(x_, f, time_);
    method.step(ode_, x_, f, time_, dt_, next, error);
    const Formulas reach = ode_.implicit_reach().of_others;
    std::vector<Outcome> outcomes;
    for (std::size_t i = 0; i < x_.size(); ++i)
      outcomes.push_back({next[i], {method.square[i], method.cubic[i], number(0)}, {error[i]}, reach[i]});
    for (const double share : Rodas<Formula>::checked_shares) {
      method.interpolation_error(ode_, share, x_, next, time_, dt_, error);
      for (std::size_t i = 0; i < x_.size(); ++i) outcomes[i].errors.push_back(error[i]);
    }
    return step(outcomes, formula(program_.stiff));
  }

  LaneBlock stiffness() const { return {{program_.decay, ode_.fastest_decay().node}}; }

  /// One long implicit Euler step, as for single cells.
  LaneBlock forecast() {
    if (std::ranges::all_of(system_.states, [](const System::State& state) { return state.typical_size.has_value(); }))
      return {};
    const Formula ahead = formula(program_.ahead);
    Formulas change = x_;
    ode_(x_, change, time_);
    for (std::size_t i = 0; i < x_.size(); ++i)
      change[i] = change[i] + ode_.drift(i) * lesser_formula(ahead, number(1e-3));
    ode_.prepare(x_, time_, 1 / ahead);
    ode_.solve(change);
    const Formulas terms = ode_.implicit_reach().of_terms;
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

  /// The square, cubic and quartic terms of an interpolant, as ExplicitPair has them.
  using Interpolant = std::array<Formula, 3>;

  /// What a method makes of one state.
  struct Outcome {
    Formula next;
    Interpolant inside;
    Formulas errors;
    Formula reach;  ///< how far it moves if those that it reads move by their own size
  };

  Formula formula(Node node) const { return {&graph_, node}; }
  Formula number(double value) const { return time_.number(value); }
  Formula variable() const { return formula(graph_.variable()); }

  /// That of an ErrorScale.
  Formula error_scale(std::size_t i, const Outcome& outcome) const {
    const Scale& own = scales_[i];
    const std::optional<double> typical = system_.states[i].typical_size;
    const Formula size =
        typical ? number(*typical)
                : lesser_formula(greater_formula(greater_formula(own.peak, own.forecast), number(1e-140)), number(1));
    const Formula value = greater_formula(abs(x_[i]), abs(outcome.next));
    const double least_share = std::clamp(1e-13 / tolerance_, 1e-3, 1.0);
    return lesser_formula(value,
                          1000 * greater_formula(own.moved, abs(outcome.next - own.first)) + least_share * value) +
           smallest_scale * size + rounding_of_step<double> / tolerance_ * outcome.reach;
  }

  /// Judges a step in the lanes where `chosen` is not 0, and takes it where it is good.
  LaneBlock step(const std::vector<Outcome>& outcomes, Formula chosen) const {
    Formulas errors(x_.size(), number(0));
    Formulas shares = errors;
    Formula worst = number(0);
    Formula total = number(0);
    for (std::size_t i = 0; i < x_.size(); ++i) {
      for (const Formula estimate : outcomes[i].errors) {
        errors[i] = greater_formula(errors[i], abs(estimate));
        total = total + estimate;
      }
      total = total + outcomes[i].next;
      worst = greater_formula(worst, shares[i] = errors[i] / error_scale(i, outcomes[i]));
    }
    const Formula is_finite = abs(total) < number(1e300);
    const Formula error = select(is_finite, 1 / tolerance_ * worst, number(1e30));
    const Formula taken = chosen * (1 - (number(1) < error));
    // Where the equations cannot give more, a state of no known size is taken to be larger; see ErrorScale::relax.
    const Formula relaxes = chosen * is_finite * (dt_ < 1e-12 * greater_formula(time_, number(1)));

    LaneBlock block{{program_.error, select(chosen, error, formula(program_.error)).node}};
    const auto move = [&](Formula own, Formula value) { block.push_back({own.node, select(taken, value, own).node}); };
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const Formula next = outcomes[i].next;
      const Scale& scale = scales_[i];
      move(x_[i], select(abs(next) < number(1e-150), number(0), next));  // Denormal numbers are a hundred times slower.
      move(begin_[i], x_[i]);
      for (std::size_t k = 0; k < inside_[i].size(); ++k) move(inside_[i][k], outcomes[i].inside[k]);
      move(scale.moved, greater_formula(scale.moved, abs(next - scale.first)));
      if (system_.states[i].typical_size) continue;
      const Formula relaxed =
          select(relaxes * (number(tolerance_) < shares[i]), 1 / (tolerance_ * smallest_scale) * errors[i], number(0));
      block.push_back({scale.peak.node, greater_formula(scale.peak, select(taken, abs(next), relaxed)).node});
    }
    return block;
  }

  /// The same formulas on the states inside the last step.
  std::vector<Node> shown(const std::vector<Node>& formulas) {
    const Formula share = formula(program_.share);
    std::unordered_map<Node, Node> inside;
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const auto& [square, cubic, quartic] = inside_[i];
      const Formula bend = (1 - share) * (square + share * (cubic + (1 - share) * quartic));
      inside[x_[i].node] = select(share < number(1), begin_[i] + share * (x_[i] - begin_[i] + bend), x_[i]).node;
    }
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
  Formulas begin_;  ///< the states at its start
  std::vector<Interpolant> inside_;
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
      stiff{system.graph.variable()},
      decay{system.graph.variable()},
      error{system.graph.variable()},
      fault{system.graph.variable()} {
  BatchWriter writer{*this, tolerance};
  blocks = {writer.explicit_step(), writer.implicit_step(), writer.stiffness(), writer.forecast(),
            writer.sample(outputs)};
  for (const System::Ticker& ticker : system.tickers) blocks.push_back(writer.tick(ticker));
  for (Node node = 0; node < system.graph.size(); ++node)
    if (system.graph[node].op == Op::variable) variables.push_back(node);
  lanes = {system.graph, {}};
}

}  // namespace retinasc

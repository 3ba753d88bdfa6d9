#pragma once

#include "engine/network/system.hpp"
#include "engine/numerics/ode_system.hpp"
#include "engine/numerics/sparse_lu.hpp"
#include "support/components.hpp"

namespace retinasc {

using Formulas = std::vector<Formula>;

/// The system's rates as Rodas calls them, on formulas.
class SymbolicOde {
 public:
  explicit SymbolicOde(System& system)
      : graph_{system.graph}, time_{system.time}, loops_{strong_components(state_dependencies(system))} {
    for (const System::State& state : system.states) {
      variables.push_back(state.variable);
      rates.push_back(state.formula);
    }
    for (const System::Course& course : system.courses)
      course_starts_[course.value] = system.inputs[course.input].variable;
    jacobian_ = differentiate(graph_, rates, variables);
    lu_ = {rates.size(), jacobian_};
    drift_.assign(rates.size(), {&graph_});
    for (const Partial& entry : differentiate(graph_, rates, {&time_, 1})) drift_[entry.row] = finite_slope(entry.node);
  }

  Formulas states() const {
    Formulas x;
    for (const Node variable : variables) x.push_back({&graph_, variable});
    return x;
  }

  void operator()(const Formulas& x, Formulas& f, Formula t) const {
    std::unordered_map<Node, Node> point{{time_, t.node}};
    for (std::size_t i = 0; i < x.size(); ++i) point[variables[i]] = x[i].node;
    const std::vector<Node> values = graph_.substitute(rates, point);
    for (std::size_t i = 0; i < x.size(); ++i) f[i] = {&graph_, values[i]};
  }

  /// A step always begins at the variables themselves.
  void prepare(const Formulas& /*x*/, Formula /*t*/, Formula shift) {
    lu_.factor(
        shift, [this](std::size_t k) { return finite_slope(jacobian_[k].node); }, factors_);
  }
  void solve(Formulas& b) const { lu_.solve(factors_, b); }
  Formula drift(std::size_t i) const { return drift_[i]; }

  /// The derivative of a state's rate with respect to itself.
  Formula own_slope(std::size_t i) const {
    const auto found =
        std::ranges::find_if(jacobian_, [i](const Partial& entry) { return entry.row == i && entry.column == i; });
    return found != jacobian_.end() ? finite_slope(found->node) : Formula{&graph_};
  }

  /// A bound on how fast any departure decays. The eigenvalues of a loop add up to the trace of its Jacobian.
  Formula fastest_decay() const {
    Formula fastest{&graph_};
    for (const std::vector<std::size_t>& loop : loops_) {
      Formula trace{&graph_};
      for (const std::size_t i : loop) trace = trace + abs(own_slope(i));
      fastest = fastest.with(Op::max, trace);
    }
    return fastest;
  }

  /// How large the terms are that some values are computed from. A course counts as one number. The time is always a
  /// double, so its rounding may be left out.
  Formulas sizes_of(std::span<const Node> values, bool with_time) const {
    std::vector<Node> changing = variables;
    if (with_time) changing.push_back(time_);
    for (const auto& [value, start] : course_starts_) changing.push_back(start);
    Formulas sizes;
    for (const Node node : sizes_of_terms(graph_, graph_.substitute(values, course_starts_), changing))
      sizes.push_back({&graph_, node});
    return sizes;
  }

  /// How far a state moves in the implicit step that was last prepared, if those that it reads move by their own size.
  /// Their rounding is a share of that.
  Formula reach_of_others(std::size_t i) const { return pull_on(i, states()) * abs(factors_[i]); }

  /// How large the terms are whose rounding reaches each state in that step, from its own rate or through others.
  Formulas reach_of_rounding() const {
    const Formulas terms = sizes_of(rates, true);
    Formulas spread = terms;
    solve(spread);
    for (std::size_t i = 0; i < terms.size(); ++i) spread[i] = abs(spread[i]) + terms[i] * abs(factors_[i]);
    return spread;
  }

  /// Both of those, by state.
  struct Reach {
    Formulas of_others;
    Formulas of_terms;
  };

  Reach implicit_reach() const {
    Reach reach{{}, reach_of_rounding()};
    for (std::size_t i = 0; i < rates.size(); ++i) reach.of_others.push_back(reach_of_others(i));
    return reach;
  }

  /// An implicit step's factors are about a quarter of its length.
  Reach explicit_reach(Formula dt, bool with_time = true) const {
    const Formulas terms = sizes_of(rates, with_time);
    Reach reach{terms, Formulas(terms.size(), {&graph_})};
    for (const std::vector<std::size_t>& loop : loops_)
      for (const std::size_t i : loop) {
        reach.of_others[i] = pull_on(i, states()) * (0.25 * dt);
        reach.of_terms[i] = (terms[i] + pull_on(i, reach.of_terms)) * (0.25 * dt);
      }
    return reach;
  }

  std::vector<Node> variables;
  std::vector<Node> rates;

 private:
  /// How much a state's rate can change if the others move so far.
  Formula pull_on(std::size_t i, const Formulas& moves) const {
    Formula total{&graph_};
    for (const Partial& entry : jacobian_)
      if (entry.row == i && entry.column != i) total = total + abs(finite_slope(entry.node)) * abs(moves[entry.column]);
    return total;
  }

  /// A root has no finite slope at 0, and the formula for that of 1 / (1 + 1 / x) has no value there.
  Formula finite_slope(Node node) const {
    const Formula slope{&graph_, node};
    for (const Node part : graph_.needed_by({&node, 1}))
      if (entry_of(graph_[part].op).domain != OpEntry::Domain::all)
        return select(abs(slope) < slope.number(1e30), slope, slope.number(0));
    return slope;
  }

  Graph& graph_;
  Node time_;
  Dependencies loops_;  ///< each after those that it reads
  std::unordered_map<Node, Node> course_starts_;
  std::vector<Partial> jacobian_;
  SparseLu lu_;
  Formulas drift_;
  Formulas factors_;
};

}  // namespace retinasc

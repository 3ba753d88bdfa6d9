#pragma once

#include "engine/numerics/ode_system.hpp"
#include "engine/steady/conservation.hpp"

namespace retinasc {

/// Finds where the states of a network come to rest.
class SteadyState {
 public:
  /// `regime` is Regime::steady or Regime::dark.
  SteadyState(const Network& network, const Options& options, Regime regime);

  const System& system() const { return system_; }
  /// A value for each node. Callers set the inputs here, and find the states here.
  Vector& values() { return values_; }
  const Vector& values() const { return values_; }

  /// Leaves out the states on which `nodes` do not depend.
  void restrict_to(const std::vector<Node>& nodes);

  /// Makes each solution independent of those before it, to the last bit, at some cost in time.
  void solve_independently() { independent_ = true; }

  /// Returns a state that never comes to rest and has no initial value, if there is one. The others are still solved.
  const System::State* solve();
  /// Puts the initial values that the user gave in place of the resting ones. That must not make or destroy what is
  /// conserved, so the other states of such a pool start at 0, as they did in the search. With `settled_pools`,
  /// the initial values of a pool only give its total.
  void apply_initial_values(bool settled_pools, Vector& values) const;
  /// Whether that can change a state that has no initial value.
  bool initial_values_spread() const { return !laws_.empty() || !system_.delays.empty(); }
  /// Brings the nodes of every symbol and output up to date with the states.
  void evaluate() { everything_.run(values_.data()); }

  /// The variables that the rates read, other than the states.
  const std::vector<Node>& given_variables() const { return given_; }
  /// Each comes after those that it reads.
  const std::vector<OdeSystem>& loops() const { return loops_; }
  /// Whether a conserved total is missing from the equations, so that Newton's method alone would not keep it.
  bool has_undecided_law() const;

 private:
  /// A solution, with the given values that it is for.
  struct Root {
    Vector given;
    Vector states;
  };

  bool keep_laws(OdeSystem& ode, const std::vector<std::size_t>& members);
  void find_given_variables();
  const System::State* solve_from_afar();
  void keep(Root& root) const;
  void restore(const Root& root);
  bool is_for_present_values(const Root& root) const;
  bool polish(OdeSystem& loop);

  System system_;
  std::vector<OdeSystem> loops_;
  /// For each conservation law, its states by their places in the system.
  std::vector<ConservationLaw> laws_;
  Tape everything_;
  Tape delay_inputs_;
  Vector values_;
  std::vector<Node> given_;
  /// The cells of a mosaic pose much the same problem, so each starts from a root for values within about 10 % of its
  /// own.
  std::unordered_map<std::uint64_t, Root> nearby_roots_;
  std::optional<Root> last_root_;
  bool independent_ = false;
  Vector x_, change_;
};

}  // namespace retinasc

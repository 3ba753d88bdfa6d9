#include "engine/steady/steady_state.hpp"

#include <unordered_set>

#include "engine/network/time_conditions.hpp"
#include "engine/steady/continuation.hpp"
#include "support/components.hpp"

namespace retinasc {

namespace {

double first_guess(const System::State& state) {
  return state.initial.value_or(std::clamp(0.0, state.range.low, state.range.high));
}

}  // namespace

SteadyState::SteadyState(const Network& network, const Options& options, Regime regime)
    : system_{build_system(network, options, regime)} {
  keep_quotients_whole(system_);
  // Darkness stops the reactions that light drives, and so may cut a pool into several loops. At the start, that does
  // no harm, as such a pool begins at its initial values.
  const bool across_loops = regime == Regime::dark && options.start != Start::dark;
  for (const auto& members : across_loops ? linked_components(state_dependencies(system_)) : Dependencies{})
    if (std::ranges::any_of(members, [this](std::size_t state) { return system_.states[state].initial.has_value(); })) {
      OdeSystem linked{system_, members};
      keep_laws(linked, members);
    }
  for (const std::vector<std::size_t>& members : strong_components(state_dependencies(system_)))
    if (keep_laws(loops_.emplace_back(system_, members), members)) loops_.back() = {system_, members};
  std::vector<Node> nodes;
  for (const System::StageNodes& stage : system_.stages) {
    nodes.insert(nodes.end(), stage.symbols.begin(), stage.symbols.end());
    nodes.insert(nodes.end(), stage.outputs.begin(), stage.outputs.end());
  }
  everything_ = {system_.graph, nodes};
  nodes.clear();
  for (const System::Delay& delay : system_.delays) nodes.push_back(delay.input);
  delay_inputs_ = {system_.graph, nodes};
  values_ = system_.graph.blank_values();
  find_given_variables();
}

// A law leaves the Jacobian singular and the root undecided. So one of its states gets a further term in its rate,
// which is 0 where the total is right, and draws it back from anywhere else. Returns whether there is any law.
bool SteadyState::keep_laws(OdeSystem& ode, const std::vector<std::size_t>& members) {
  std::vector<ConservationLaw> laws = conservation_laws(ode, system_.graph);
  for (ConservationLaw& law : laws) {
    Formula missing{&system_.graph};
    for (auto& [place, weight] : law.terms) {
      const System::State& state = system_.states[place = members[place]];
      missing = missing + weight * (first_guess(state) - Formula{&system_.graph, state.variable});
    }
    Node& rate = system_.states[law.terms[0].state].formula;
    if (law.fixed_weights) rate = (Formula{&system_.graph, rate} + missing).node;
    laws_.push_back(std::move(law));
  }
  return !laws.empty();
}

void SteadyState::find_given_variables() {
  std::vector<Node> rates;
  for (const OdeSystem& loop : loops_) rates.insert(rates.end(), loop.rates().begin(), loop.rates().end());
  std::unordered_set<Node> states;
  for (const System::State& state : system_.states) states.insert(state.variable);
  given_ = system_.graph.variables_of(rates);
  std::erase_if(given_, [&](Node variable) { return states.contains(variable); });
}

void SteadyState::restrict_to(const std::vector<Node>& nodes) {
  std::unordered_set<Node> wanted;
  const auto want = [&](const std::vector<Node>& roots) {
    for (const Node variable : system_.graph.variables_of(roots)) wanted.insert(variable);
  };
  want(nodes);
  std::vector<OdeSystem> kept;
  for (auto loop = loops_.rbegin(); loop != loops_.rend(); ++loop) {
    bool needed = false;
    for (std::size_t i = 0; i < loop->size(); ++i) needed = needed || wanted.contains(loop->state(i).variable);
    if (!needed) continue;
    want(loop->rates());
    kept.push_back(std::move(*loop));
  }
  loops_.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
  find_given_variables();
}

void SteadyState::keep(Root& root) const {
  root.given.clear();
  root.states.clear();
  for (const Node variable : given_) root.given.push_back(values_[variable]);
  for (const System::State& state : system_.states) root.states.push_back(values_[state.variable]);
}

void SteadyState::restore(const Root& root) {
  for (std::size_t i = 0; i < root.states.size(); ++i) values_[system_.states[i].variable] = root.states[i];
}

bool SteadyState::is_for_present_values(const Root& root) const {
  return std::equal(given_.begin(), given_.end(), root.given.begin(),
                    [this](Node variable, double value) { return values_[variable] == value; });
}

/// Newton's method, from the states in the values.
bool SteadyState::polish(OdeSystem& loop) {
  x_.resize(loop.size());
  change_.resize(loop.size());
  for (std::size_t i = 0; i < x_.size(); ++i) x_[i] = values_[loop.state(i).variable];
  for (int iteration = 0; iteration < most_newton_steps; ++iteration) {
    loop.linearise(x_, values_.data());
    loop.evaluate(x_, change_, values_.data());
    loop.factor(0);
    loop.solve(change_);
    bool done = true;
    for (std::size_t i = 0; i < x_.size(); ++i) {
      if (!loop.state(i).range.contains(x_[i] += change_[i]) || !std::isfinite(x_[i])) return false;
      done = done && is_last_newton_step(loop.state(i), x_[i], change_[i]);
    }
    loop.store(x_, values_.data());
    if (done) return true;
  }
  return false;
}

const System::State* SteadyState::solve() {
  if (last_root_ && is_for_present_values(*last_root_)) {
    restore(*last_root_);
    return nullptr;
  }
  std::uint64_t key = 0;
  for (const Node variable : given_) key = with_leading_bits(key, values_[variable]);
  const auto nearby = nearby_roots_.find(key);
  if (nearby != nearby_roots_.end()) restore(nearby->second);
  if (nearby == nearby_roots_.end() || has_undecided_law() ||
      !std::all_of(loops_.begin(), loops_.end(), [this](OdeSystem& loop) { return polish(loop); })) {
    if (const System::State* unsettled = solve_from_afar()) return unsettled;
    if (!independent_ && nearby_roots_.size() < most_nearby_roots) keep(nearby_roots_[key]);
  }
  keep(last_root_ ? *last_root_ : last_root_.emplace());
  return nullptr;
}

const System::State* SteadyState::solve_from_afar() {
  const System::State* unsettled = nullptr;
  for (OdeSystem& loop : loops_)
    if (const System::State* own = settle_from_afar(loop, values_.data()); unsettled == nullptr) unsettled = own;
  return unsettled;
}

bool SteadyState::has_undecided_law() const {
  return std::ranges::any_of(laws_, [](const ConservationLaw& law) { return !law.fixed_weights; });
}

void SteadyState::apply_initial_values(bool settled_pools, Vector& values) const {
  std::unordered_set<const System::State*> moved;
  for (const System::State& state : system_.states)
    if (state.initial) moved.insert(&state);
  const auto is_moved = [&](const ConservationLaw::Term& term) {
    const System::State& state = system_.states[term.state];
    return state.initial && std::abs(*state.initial - values[state.variable]) > 1e-12 * std::abs(*state.initial);
  };
  for (const ConservationLaw& law : laws_) {
    const bool starts_anew = !settled_pools && std::ranges::any_of(law.terms, is_moved);
    for (const ConservationLaw::Term& term : law.terms) {
      if (settled_pools) moved.erase(&system_.states[term.state]);
      if (starts_anew) moved.insert(&system_.states[term.state]);
    }
  }
  for (const System::State* state : moved) values[state->variable] = first_guess(*state);

  // What is delayed has always been as it now is. Each round settles one more link of a chain of delays.
  for (std::size_t round = 0; !moved.empty() && round < system_.delays.size(); ++round) {
    delay_inputs_.run(values.data());
    for (const System::Delay& delay : system_.delays) values[delay.value] = values[delay.input];
  }
}

}  // namespace retinasc

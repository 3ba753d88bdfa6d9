#include "engine/steady_state.hpp"

#include <bit>
#include <unordered_set>

#include "engine/components.hpp"

namespace retinasc {
namespace {

bool all_finite(const Vector& x) {
  return std::all_of(x.begin(), x.end(), [](double value) { return std::isfinite(value); });
}

/// Pseudo-transient continuation: implicit Euler steps that grow until they are Newton's. It follows the dynamics, so
/// it finds the root to which a cell would go, from any distance, and it keeps what the equations conserve.
class Continuation {
 public:
  /// With `pinned`, states that have an initial value stay there.
  Continuation(Equations& equations, double* values, bool pinned, bool bounded)
      : equations_{equations}, values_{values}, pinned_{pinned}, bounded_{bounded} {
    for (Vector* vector : {&x_, &f_, &next_, &next_f_, &step_, &defect_}) vector->resize(equations.size());
  }

  /// Leaves the root in the values, or else the first guess.
  bool run() {
    guess(0);
    if (!all_finite(f_)) guess(1);
    const Vector first_guess = x_;
    const bool found = all_finite(f_) && converge() && (bounded_ || decays());
    equations_.store(found ? x_ : first_guess, values_);
    return found;
  }

 private:
  static constexpr double longest_step = 1e15;
  static constexpr double epsilon = std::numeric_limits<double>::epsilon();

  bool is_pinned(std::size_t i) const { return pinned_ && equations_.state(i).initial; }

  void guess(double fallback) {
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const System::State& state = equations_.state(i);
      x_[i] = state.initial.value_or(std::clamp(fallback, state.range.low, state.range.high));
    }
    residual(x_, f_);
  }

  void residual(const Vector& x, Vector& f) const {
    equations_.evaluate(x, f, values_);
    for (std::size_t i = 0; i < f.size(); ++i)
      if (is_pinned(i)) f[i] = 0;
  }

  double relative_size(const Vector& change) const {
    double largest = 0;
    for (std::size_t i = 0; i < change.size(); ++i)
      if (!is_pinned(i))
        largest = std::max(largest, std::abs(change[i]) / (std::abs(x_[i]) + std::abs(next_[i]) + 1e-12));
    return largest;
  }

  /// Whether every rate is down to the rounding error of its terms.
  bool at_rest() {
    std::fill(defect_.begin(), defect_.end(), 0);
    for (std::size_t k = 0; k < equations_.jacobian().size(); ++k) {
      const Partial& entry = equations_.jacobian()[k];
      defect_[entry.row] += std::abs(equations_.slopes()[k] * x_[entry.column]);
    }
    return std::equal(f_.begin(), f_.end(), defect_.begin(),
                      [](double rate, double terms) { return std::abs(rate) <= epsilon * terms; });
  }

  /// A root outside the states' ranges counts only if each state falls back to it.
  bool decays() const {
    for (std::size_t k = 0; k < equations_.jacobian().size(); ++k)
      if (equations_.jacobian()[k].row == equations_.jacobian()[k].column && equations_.slopes()[k] > 0) return false;
    return true;
  }

  /// How far from linear the equations are over a step of `dt`; infinite if the step is no good.
  double try_step(double dt) {
    constexpr double refused = std::numeric_limits<double>::infinity();
    equations_.factor(1 / dt);
    step_ = f_;
    equations_.solve(step_);
    for (std::size_t i = 0; i < x_.size(); ++i) {
      next_[i] = is_pinned(i) ? x_[i] : x_[i] + step_[i];
      if (std::abs(next_[i]) < 4 * epsilon * std::abs(x_[i])) next_[i] = 0;
      if (bounded_ && !equations_.state(i).range.contains(next_[i])) return refused;
    }
    residual(next_, next_f_);
    for (std::size_t i = 0; i < x_.size(); ++i) defect_[i] = next_f_[i] - step_[i] / dt;
    equations_.solve(defect_);
    return all_finite(next_) && all_finite(defect_) ? relative_size(defect_) : refused;
  }

  bool converge() {
    double dt = 1e-3;
    double last_change = 1;
    for (int iteration = 0; iteration < 1000 && dt > 1e-30; ++iteration) {
      equations_.linearise(x_, values_);
      if (at_rest()) return true;
      const double curvature = try_step(dt);
      if (curvature > 0.1) {
        dt /= 4;
        continue;
      }
      const double change = relative_size(step_);
      x_.swap(next_);
      f_.swap(next_f_);
      // Once Newton's steps stop shrinking, only rounding is left.
      if (dt == longest_step && (change < epsilon || (change < 1e-7 && change >= last_change))) return true;
      last_change = dt == longest_step ? change : 1;
      dt = std::min(longest_step, dt * (curvature < 1e-6 ? 100 : 3));
    }
    return false;
  }

  Equations& equations_;
  double* values_;
  bool pinned_;
  bool bounded_;
  Vector x_, f_, next_, next_f_, step_, defect_;
};

}  // namespace

SteadyState::SteadyState(const Network& network, const Options& options, Regime regime)
    : system_{build_system(network, options, regime)} {
  for (const std::vector<std::size_t>& members : strong_components(state_dependencies(system_)))
    loops_.emplace_back(system_, members);
  std::vector<Node> nodes;
  for (const System::StageNodes& stage : system_.stages) {
    nodes.insert(nodes.end(), stage.symbols.begin(), stage.symbols.end());
    nodes.insert(nodes.end(), stage.outputs.begin(), stage.outputs.end());
  }
  everything_ = {system_.graph, nodes};
  values_ = system_.graph.blank_values();
  find_given_variables();
}

void SteadyState::find_given_variables() {
  std::vector<Node> rates;
  for (const Equations& loop : loops_) rates.insert(rates.end(), loop.rates().begin(), loop.rates().end());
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
  std::vector<Equations> kept;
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
bool SteadyState::polish(Equations& loop) {
  x_.resize(loop.size());
  change_.resize(loop.size());
  for (std::size_t i = 0; i < x_.size(); ++i) x_[i] = values_[loop.state(i).variable];
  for (int iteration = 0; iteration < 8; ++iteration) {
    loop.linearise(x_, values_.data());
    loop.evaluate(x_, change_, values_.data());
    loop.factor(0);
    loop.solve(change_);
    bool done = true;
    for (std::size_t i = 0; i < x_.size(); ++i) {
      if (!loop.state(i).range.contains(x_[i] += change_[i]) || !std::isfinite(x_[i])) return false;
      done = done && std::abs(change_[i]) <= 1e-7 * (std::abs(x_[i]) + 1e-6);  // The next change would be its square.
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
  std::uint64_t key = 0;  // from the sign, the exponent and three bits of each value
  for (const Node variable : given_) key = key * 1000003 + (std::bit_cast<std::uint64_t>(values_[variable]) >> 49);
  const auto nearby = nearby_roots_.find(key);
  if (nearby != nearby_roots_.end()) restore(nearby->second);
  if (nearby == nearby_roots_.end() ||
      !std::all_of(loops_.begin(), loops_.end(), [this](Equations& loop) { return polish(loop); })) {
    if (const System::State* restless = solve_from_afar()) return restless;
    if (nearby_roots_.size() < 100'000) keep(nearby_roots_[key]);
  }
  keep(last_root_ ? *last_root_ : last_root_.emplace());
  return nullptr;
}

const System::State* SteadyState::solve_from_afar() {
  const System::State* restless = nullptr;
  for (Equations& loop : loops_) {
    const auto found = [&](bool pinned, bool bounded) {
      return Continuation{loop, values_.data(), pinned, bounded}.run();
    };
    if (found(false, true) || found(false, false) || found(true, true)) continue;
    for (std::size_t i = 0; i < loop.size() && restless == nullptr; ++i)
      if (!loop.state(i).initial) restless = &loop.state(i);
  }
  return restless;
}

void SteadyState::apply_initial_values() {
  for (const System::State& state : system_.states)
    if (state.initial) values_[state.variable] = *state.initial;
}

}  // namespace retinasc

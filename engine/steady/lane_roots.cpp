#include "engine/steady/lane_roots.hpp"

#include <bit>
#include <unordered_set>

#include "engine/steady/continuation.hpp"

namespace retinasc {
namespace {

/// Whether the rates are sums of the states, each times something that depends on none of them, and of such a term.
bool are_linear_in(const Graph& graph, const std::vector<Node>& rates, const std::vector<Node>& states) {
  std::unordered_set<Node> dependent{states.begin(), states.end()};
  for (const Node node : graph.needed_by(rates)) {
    const Graph::Term& term = graph[node];
    const auto depends = [&](Node operand) { return dependent.contains(operand); };
    if (std::ranges::none_of(term.used(), depends)) continue;
    const bool first = depends(term.operands[0]);
    const bool second = depends(term.operands[1]);
    const bool keeps_linear = term.op == Op::add || term.op == Op::subtract || term.op == Op::negate ||
                              (term.op == Op::multiply && !(first && second)) || (term.op == Op::divide && !second) ||
                              (term.op == Op::select && !first);
    if (!keeps_linear) return false;
    dependent.insert(node);
  }
  return true;
}

}  // namespace

LaneRoots::LaneRoots(const SteadyState& scalar)
    : scalar_{scalar}, graph_{scalar.system().graph}, shared_(scalar.loops().size()) {
  for (const OdeSystem& ode : scalar.loops()) loops_.push_back(describe(ode));
  program_ = {graph_, {}};
  for (Loop& loop : loops_) {
    loop.newton = routine(loop.changes);
    if (loop.closed_form) loop.direct = routine({*loop.closed_form});
  }
}

LaneRoots::Loop LaneRoots::describe(const OdeSystem& ode) {
  const auto formula = [this](Node node) { return Formula{&graph_, node}; };
  Loop loop{.given = graph_.variables_of(ode.rates())};
  for (std::size_t i = 0; i < ode.size(); ++i) std::erase(loop.given, loop.states.emplace_back(ode.state(i).variable));
  loop.linear = are_linear_in(graph_, ode.rates(), loop.states);

  const SparseLu lu{ode.size(), ode.jacobian()};
  std::vector<Formula> factors;
  std::vector<Formula> changes;
  for (const Node rate : ode.rates()) changes.push_back(formula(rate));
  lu.factor(
      formula(Graph::zero), [&](std::size_t k) { return formula(ode.jacobian()[k].node); }, factors);
  lu.solve(factors, changes);
  for (const Formula change : changes) loop.changes.push_back(change.node);

  if (loop.linear && ode.size() == 1 && !ode.jacobian().empty()) {
    const Formula decay = -formula(ode.jacobian()[0].node);
    const Formula drive = formula(graph_.substitute(ode.rates(), {{loop.states[0], Graph::zero}})[0]);
    loop.closed_form = select(decay.number(0) < decay, drive / decay, decay.number(NAN)).node;
  }
  return loop;
}

/// It computes the nodes, and assigns nothing.
LaneRoutine LaneRoots::routine(const std::vector<Node>& nodes) const {
  LaneBlock block;
  for (const Node node : nodes) block.push_back({node, node});
  LaneRoutine result{program_, std::move(block)};
  result.assignments.clear();
  return result;
}

LaneRoots::Plan LaneRoots::plan(const std::vector<Node>& wanted, bool every_loop) const {
  Plan plan{{}, {}, routine(wanted)};
  const std::vector<Node> variables = graph_.variables_of(wanted);
  std::unordered_set<Node> read{variables.begin(), variables.end()};
  const auto is_read = [&](Node variable) { return read.contains(variable); };
  for (std::size_t index = loops_.size(); index-- > 0;) {
    if (!every_loop && std::ranges::none_of(loops_[index].states, is_read)) continue;
    read.insert(loops_[index].given.begin(), loops_[index].given.end());
    plan.loops.push_back(index);
  }
  std::ranges::reverse(plan.loops);
  for (std::size_t input = 0; input < system().inputs.size(); ++input)
    if (is_read(system().inputs[input].variable)) plan.inputs.push_back(input);
  return plan;
}

void LaneRoots::share(Roots found) {
  for (std::size_t loop = 0; loop < found.size(); ++loop)
    if (shared_[loop].size() < most_nearby_roots) shared_[loop].merge(found[loop]);
}

LaneRoots::Worker::Worker(const LaneRoots& roots)
    : roots_{roots},
      lanes_{roots.program_},
      equations_{roots.scalar_.loops()},
      values_{roots.system().graph.blank_values()},
      found_(equations_.size()) {}

LaneRoots::Roots LaneRoots::Worker::take_roots() {
  if (std::ranges::all_of(found_, [](const auto& roots) { return roots.empty(); })) return {};
  return std::exchange(found_, Roots(found_.size()));
}

bool LaneRoots::Worker::solve(const Plan& plan) {
  return std::ranges::all_of(plan.loops, [this](std::size_t index) { return solve_loop(index); });
}

bool LaneRoots::Worker::solve_loop(std::size_t index) {
  const Loop& loop = roots_.loops_[index];
  LaneSet open = loop.direct ? solve_directly(loop) : ~LaneSet{};
  const Root* root = nullptr;
  std::uint64_t last_key = 0;
  for (LaneSet left = open; left != 0; left &= left - 1) {
    const int lane = std::countr_zero(left);
    const std::uint64_t key = key_of(loop, lane);
    if (std::exchange(last_key, key) != key || root == nullptr) root = nearby_root(index, key);
    const bool is_new = root == nullptr;
    if (is_new && (root = search(index, lane)) == nullptr) return false;
    if (start_from(loop, *root, lane) || is_new) open &= ~(LaneSet{1} << lane);
  }
  if (!roots_.scalar_.has_undecided_law()) open = polish(index, open);
  for (; open != 0; open &= open - 1) {
    const int lane = std::countr_zero(open);
    if (start_from(loop, *nearby_root(index, key_of(loop, lane)), lane)) continue;
    if ((root = search(index, lane)) == nullptr) return false;
    start_from(loop, *root, lane);
  }
  return true;
}

/// Returns the lanes that the closed form does not serve.
LaneRoots::Worker::LaneSet LaneRoots::Worker::solve_directly(const Loop& loop) {
  lanes_.run(*loop.direct);
  const auto& root = lanes_[loop.states[0]] = lanes_[*loop.closed_form];
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (std::size_t lane = 0; lane < interpreter_lanes; ++lane) sum += root[lane];
  LaneSet open = 0;
  for (std::size_t lane = 0; lane < interpreter_lanes && !std::isfinite(sum); ++lane)
    if (!std::isfinite(root[lane])) open |= LaneSet{1} << lane;
  return open;
}

/// Newton's method in the `open` lanes. Returns those in which it fails.
LaneRoots::Worker::LaneSet LaneRoots::Worker::polish(std::size_t index, LaneSet open) {
  const Loop& loop = roots_.loops_[index];
  LaneSet lost = 0;
  for (int iteration = 0; iteration < most_newton_steps && open != 0; ++iteration) {
    lanes_.run(*loop.newton);
    LaneSet moving = 0;
    // A change may be the very node of a state, so all are read before any is made.
    changes_.clear();
    for (const Node change : loop.changes) changes_.push_back(lanes_[change]);
    for (std::size_t i = 0; i < loop.states.size(); ++i) {
      const System::State& state = equations_[index].state(i);
      auto& x = lanes_[loop.states[i]];
      for (LaneSet left = open; left != 0; left &= left - 1) {
        const int lane = std::countr_zero(left);
        x[lane] += changes_[i][lane];
        lost |= static_cast<LaneSet>(!state.range.contains(x[lane]) || !std::isfinite(x[lane])) << lane;
        moving |= static_cast<LaneSet>(!is_last_newton_step(state, x[lane], changes_[i][lane])) << lane;
      }
    }
    open = moving & ~lost;
  }
  return open | lost;
}

std::uint64_t LaneRoots::Worker::key_of(const Loop& loop, std::size_t lane) const {
  std::uint64_t key = 0;
  if (loop.linear) return key;
  for (const Node variable : loop.given) key = with_leading_bits(key, lanes_[variable][lane]);
  return key;
}

const LaneRoots::Root* LaneRoots::Worker::nearby_root(std::size_t index, std::uint64_t key) const {
  for (const Roots* roots : {&found_, &roots_.shared_})
    if (const auto found = (*roots)[index].find(key); found != (*roots)[index].end()) return &found->second;
  return nullptr;
}

/// Returns whether the root is for the lane's very values.
bool LaneRoots::Worker::start_from(const Loop& loop, const Root& root, std::size_t lane) {
  for (std::size_t i = 0; i < loop.states.size(); ++i) lanes_[loop.states[i]][lane] = root[loop.given.size() + i];
  return std::equal(loop.given.begin(), loop.given.end(), root.begin(),
                    [&](Node variable, double value) { return lanes_[variable][lane] == value; });
}

/// Null if there is no root.
const LaneRoots::Root* LaneRoots::Worker::search(std::size_t index, std::size_t lane) {
  const Loop& loop = roots_.loops_[index];
  for (const Node variable : loop.given) values_[variable] = lanes_[variable][lane];
  if (settle_from_afar(equations_[index], values_.data()) != nullptr) return nullptr;
  Root& root = found_[index][key_of(loop, lane)];
  root.clear();
  for (const Node variable : loop.given) root.push_back(values_[variable]);
  for (const Node variable : loop.states) root.push_back(values_[variable]);
  return &root;
}

void LaneRoots::Worker::apply_initial_values(bool settled_pools) {
  const System& system = roots_.system();
  if (std::ranges::none_of(system.states, [](const System::State& state) { return state.initial.has_value(); })) return;
  if (!roots_.scalar_.initial_values_spread()) {
    for (const System::State& state : system.states)
      if (state.initial) lanes_[state.variable].fill(*state.initial);
    return;
  }
  for (std::size_t lane = 0; lane < interpreter_lanes; ++lane) {
    for (const System::Input& input : system.inputs) values_[input.variable] = lanes_[input.variable][lane];
    for (const Node variable : system.dark_values) values_[variable] = lanes_[variable][lane];
    for (const System::State& state : system.states) values_[state.variable] = lanes_[state.variable][lane];
    roots_.scalar_.apply_initial_values(settled_pools, values_);
    for (const System::State& state : system.states) lanes_[state.variable][lane] = values_[state.variable];
  }
}

}  // namespace retinasc

#include "engine/cell/solver.hpp"

#include <set>

#include "engine/cell/groups.hpp"
#include "engine/cell/run_system.hpp"
#include "engine/numerics/failure.hpp"
#include "engine/numerics/tolerance.hpp"

namespace retinasc {

Solver::Solver(const Network& network, const Options& options)
    : Solver{network, system_to_run(network, options, cell_tolerance(options)), options, {}} {}

Solver::Solver(const Network& network, System system, const Options& options, Lanes lanes)
    : network_{network}, options_{options}, lanes_{std::move(lanes)}, system_{std::move(system)}, agenda_{system_} {
  Dependence dependence{system_};
  for (const Trajectory::Members& members : independent_groups(system_)) {
    for (const std::size_t state : members.states) group_of_[system_.states[state].variable] = groups_.size();
    for (const std::size_t delay : members.delays) group_of_[system_.delays[delay].value] = groups_.size();
    if (!members.events.empty()) groups_with_events_.push_back(groups_.size());
    groups_.push_back({std::make_unique<Trajectory>(network, system_, dependence, members, cell_tolerance(options),
                                                    options.step, lanes_)});
  }
  feed_values_ = system_.graph.blank_values();
  values_ = copied_to_lanes(feed_values_, lanes_.count);
  connect_groups();
}

bool Solver::is_smooth() const {
  return std::ranges::all_of(groups_, [](const Group& group) { return group.trajectory->is_smooth(); });
}

void Solver::connect_groups() {
  std::unordered_map<Node, std::vector<std::size_t>> groups_reading;
  for (std::size_t group = 0; group < groups_.size(); ++group)
    for (const Node node : system_.graph.needed_by(groups_[group].trajectory->formulas()))
      if (const Op op = system_.graph[node].op; op == Op::variable || is_condition(op))
        groups_reading[node].push_back(group);

  for (const System::Feed& feed : system_.feeds)
    groups_of_item_.push_back(groups_reading[feed.kink.value_or(feed.value)]);
  for (const System::Ticker& ticker : system_.tickers) {
    std::set<std::size_t> groups;
    std::vector<Node> formulas;
    std::vector<Node> variables;
    std::vector<std::size_t> emptied;
    for (const System::State& update : ticker.updates) {
      groups.insert(groups_reading[update.variable].begin(), groups_reading[update.variable].end());
      formulas.push_back(update.formula);
      variables.push_back(update.variable);
      if (group_of_.contains(update.variable)) groups.insert(emptied.emplace_back(group_of_[update.variable]));
    }
    const Vector blank(formulas.size() * lanes_.count);
    ticks_.push_back({reading_of(formulas), places_in_lanes(variables, lanes_.count), blank, blank, emptied});
    groups_of_item_.emplace_back(groups.begin(), groups.end());
  }
  for (std::size_t item = 0; item < groups_of_item_.size(); ++item)
    for (const std::size_t group : groups_of_item_[item]) groups_[group].items.push_back(item);

  for (const System::Input& input : system_.inputs)
    for (const std::size_t group : groups_of_input_.emplace_back(groups_reading[input.variable]))
      groups_[group].reads_outside = true;
}

Solver::Reading Solver::reading_of(const std::vector<Node>& nodes) const {
  std::set<std::size_t> groups;
  for (const Node variable : system_.graph.variables_of(nodes))
    if (const auto found = group_of_.find(variable); found != group_of_.end()) groups.insert(found->second);
  return {nodes,
          places_in_lanes(nodes, lanes_.count),
          {system_.graph, nodes, lanes_.count},
          {groups.begin(), groups.end()}};
}

Solver::Reading Solver::reading(const std::vector<PortId>& outputs) const {
  std::vector<Node> nodes;
  nodes.reserve(outputs.size());
  for (const PortId output : outputs) nodes.push_back(system_.stages[output.stage].outputs[output.port]);
  return reading_of(nodes);
}

void Solver::start(const StartingPoint& point, std::span<const double> inputs) {
  take_start(point, 0);
  start(inputs);
}

void Solver::take_start(const StartingPoint& point, std::size_t lane) {
  if (transfers_.empty()) {
    transfers_ = point.transfers(system_);
    for (StartingPoint::Transfer& transfer : transfers_) transfer.to *= static_cast<Node>(lanes_.count);
  }
  point.copy(transfers_, std::span{values_}.subspan(lane));
}

void Solver::start(std::span<const double> inputs) {
  now_ = target_ = 0;
  for (std::size_t i = 0; i < system_.inputs.size(); ++i)
    std::copy_n(&inputs[i * lanes_.count], lanes_.count, &values_[system_.inputs[i].variable * lanes_.count]);
  EventRunner::prepare_start(network_, system_, values_);
  for (Group& group : groups_) group.trajectory->start(0, 0, values_, group.memory = {});
  agenda_ = Agenda{system_};
  run_instant();
}

void Solver::advance(Ticks time) {
  target_ = time;
  while (agenda_.next() <= time) {
    now_ = agenda_.next();
    run_instant();
  }
  now_ = time;
  for (Group& group : groups_) reach(group);
}

// A group with events runs ahead of its outside inputs, to learn when the next is due. It is cut back if they change.
void Solver::reach(Group& group, bool with_events) {
  if (group.trajectory->has_reached(now_)) return;
  const bool waits = group.reads_outside && group.trajectory->events().empty();
  Ticks horizon = waits ? target_ : to_ticks(std::numeric_limits<double>::infinity());
  for (const std::size_t item : group.items) horizon = std::min(horizon, agenda_.next_of(item));
  group.trajectory->reach(now_, horizon, with_events);
}

Ticks Solver::next_change() const {
  Ticks next = agenda_.next();
  for (const std::size_t group : groups_with_events_)
    next = std::min(next, std::max(now_ + 1, groups_[group].trajectory->free_of_events_until()));
  return next;
}

std::size_t Solver::event_count(std::size_t stage, std::size_t index) const {
  std::size_t count = 0;
  for (const std::size_t group : groups_with_events_)
    count += groups_[group].trajectory->events().count_of(stage, index);
  return count;
}

void Solver::note_events_in(SpikeLog& log) {
  for (const std::size_t group : groups_with_events_) groups_[group].trajectory->note_events_in(log);
}

void Solver::inputs_changed(const std::vector<std::size_t>& groups) {
  for (const std::size_t group : groups) groups_[group].trajectory->inputs_changed(now_);
}

void Solver::run_instant() {
  for (std::size_t item = 0; item < groups_of_item_.size(); ++item)
    if (agenda_.next_of(item) == now_)
      for (const std::size_t group : groups_of_item_[item]) reach(groups_[group], false);
  agenda_.run_instant(
      feed_values_, [this](std::size_t feed) { take_edge(feed); }, [this](std::size_t ticker) { tick(ticker); },
      [this](std::size_t ticker) { write(ticker, ticks_[ticker].results); });
}

void Solver::take_edge(std::size_t feed) {
  const System::Feed& own = system_.feeds[feed];
  for (const Node node : {own.value, own.slope, own.since})
    std::fill_n(&values_[node * lanes_.count], lanes_.count, feed_values_[node]);
  inputs_changed(groups_of_item_[feed]);
}

void Solver::tick(std::size_t ticker) {
  const System::Ticker& own = system_.tickers[ticker];
  Tick& tick = ticks_[ticker];
  for (const std::size_t group : tick.emptied) {
    reach(groups_[group]);
    groups_[group].trajectory->show(now_);
  }
  read(tick.updates);
  for (std::size_t i = 0; i < tick.variables.size(); ++i) {
    tick.previous[i] = values_[tick.variables[i]];
    tick.results[i] = values_[tick.updates.places[i]];
  }
  tick.last = now_;
  if (!own.deferred) write(ticker, tick.results);
}

void Solver::write(std::size_t ticker, const Vector& results) {
  const std::vector<Node>& variables = ticks_[ticker].variables;
  bool changed = false;
  for (std::size_t i = 0; i < results.size(); ++i)
    changed |= std::exchange(values_[variables[i]], results[i]) != results[i];
  if (changed) inputs_changed(groups_of_item_[agenda_.item_of_ticker(ticker)]);
  for (const std::size_t group : ticks_[ticker].emptied) groups_[group].trajectory->take_states(now_);
}

void Solver::set_inputs(std::span<const double> inputs) {
  bool changed = false;
  for (std::size_t i = 0; i < system_.inputs.size(); ++i) {
    const std::span<const double> given = inputs.subspan(i * lanes_.count, lanes_.count);
    double* own = &values_[system_.inputs[i].variable * lanes_.count];
    if (std::equal(given.begin(), given.end(), own)) continue;
    std::ranges::copy(given, own);
    inputs_changed(groups_of_input_[i]);
    changed = true;
  }
  if (!changed || options_.coupling == Coupling::registered) return;
  for (std::size_t ticker = 0; ticker < ticks_.size(); ++ticker)
    if (ticks_[ticker].last == now_) write(ticker, ticks_[ticker].previous);
  for (std::size_t ticker = 0; ticker < ticks_.size(); ++ticker)
    if (ticks_[ticker].last == now_) tick(ticker);
}

void Solver::read(const Reading& reading) {
  for (const std::size_t group : reading.groups) {
    reach(groups_[group]);
    groups_[group].trajectory->show(now_);
  }
  std::fill_n(&values_[system_.time * lanes_.count], lanes_.count, to_seconds(now_));
  reading.tape.run_often(values_.data());
  for (const Node place : reading.places)
    if (!std::isfinite(values_[place])) fail_in(place % lanes_.count);
}

void Solver::fail_in(std::size_t lane) const {
  const Network network = lanes_.named(network_, lane);
  throw non_finite_failure(network, first_non_finite(network, system_, lanes_.values_of(values_, lane)).value(),
                           to_seconds(now_));
}

std::size_t Solver::steps() const {
  std::size_t steps = 0;
  for (const Group& group : groups_) steps += group.trajectory->steps();
  return steps;
}

}  // namespace retinasc

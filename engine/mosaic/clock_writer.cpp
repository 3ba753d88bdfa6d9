#include "engine/mosaic/clock_writer.hpp"

#include "support/components.hpp"

namespace retinasc {
namespace {

using tile::Mark;
using tile::Phase;

/// In s. A cell goes on alone if a step as short as this fails, or if two crossings are as close.
constexpr double shortest_try = 1e-5;

/// In s. A cell that is in such trouble may well stay in it, so it goes on alone for at least this long.
constexpr double least_time_alone = 2e-3;

/// Whether the tile itself can carry an event out. A float has bits for only so many.
bool is_immediate(const System& system, const System::Event& event) {
  return event.delay == Graph::zero && !event.priority && &event - system.events.data() < 24;
}

/// The sets of events that may depend on the order in which they happen, as one assigns what another reads or assigns.
std::vector<std::vector<std::size_t>> interacting_events(const System& system) {
  std::unordered_map<Node, std::size_t> assigners;
  for (std::size_t i = 0; i < system.events.size(); ++i)
    for (const auto& assignment : system.events[i].assignments) assigners[assignment.variable] = i;
  Dependencies others(system.events.size());
  for (std::size_t i = 0; i < system.events.size(); ++i) {
    std::vector<Node> used = system.events[i].formulas();
    used.push_back(system.events[i].condition);
    for (const auto& assignment : system.events[i].assignments) used.push_back(assignment.variable);
    for (const Node variable : system.graph.variables_of(used))
      if (assigners.contains(variable)) others[i].push_back(assigners[variable]);
  }
  return linked_components(others);
}

/// The host need hear only of an event that adds to a state.
bool may_count_spikes(const Graph& graph, const System::Event& event) {
  return std::ranges::any_of(event.assignments, [&](const System::Event::Assignment& assignment) {
    return std::ranges::count(graph[assignment.value].used(), assignment.variable) > 0;
  });
}

Formula truth_of(Formula condition) { return select(condition, condition.number(1), condition.number(0)); }

/// By how much a step may grow after one with this squared error, which is of the tenth order in its length. A table
/// costs less than the root would.
Formula growth_after(Formula error) {
  constexpr std::array<std::pair<double, double>, 7> table{
      {{1e5, 0.35}, {300, 0.55}, {8, 0.75}, {1, 0.95}, {0.05, 1.25}, {2e-3, 1.7}, {1e-6, 4}}};
  Formula growth = error.number(0.2);
  for (const auto& [below, factor] : table) growth = select(error < error.number(below), error.number(factor), growth);
  return growth;
}

}  // namespace

ClockWriter::ClockWriter(CellProgram& program, const std::vector<Node>& uniforms)
    : program_{program}, system_{program.system}, graph_{system_.graph} {
  std::vector<Node> conditions;
  for (const System::State& state : system_.states) formulas_.push_back(state.formula);
  for (const System::Event& event : system_.events) conditions.push_back(event.condition);
  Dependence dependence{system_};
  guards_.emplace(graph_, dependence, formulas_, conditions);
  if (system_.events.empty() && system_.delays.empty() && guards_->all.empty()) return;

  CellProgram::Clocks& clocks = *(program.clocks = CellProgram::Clocks{});
  for (Node* variable : {&clocks.began, &clocks.elapsed, &clocks.length, &clocks.proposal})
    *variable = graph_.variable();
  for (Node& variable : clocks.marks) variable = graph_.variable();
  for (Formula* variable : {&share_, &is_unsure_, &last_cut_}) *variable = formula(graph_.variable());
  if (!std::ranges::all_of(system_.events, [this](const System::Event& event) { return is_immediate(system_, event); }))
    clocks.next_due = graph_.variable();
  span_ = formula(program.dt);
  elapsed_ = formula(clocks.elapsed);
  length_ = formula(clocks.length);

  std::ranges::copy(conditions, std::back_inserter(formulas_));
  for (const System::Event& event : system_.events) std::ranges::copy(event.formulas(), std::back_inserter(formulas_));
  find_uses_of_time(uniforms);
}

void ClockWriter::find_uses_of_time(const std::vector<Node>& uniforms) {
  std::vector<Node> origins;
  std::unordered_map<Node, Node> distances;
  for (const Node node : graph_.needed_by(formulas_))
    if (const Graph::Term& term = graph_[node]; term.op == Op::subtract && term.operands[0] == system_.time &&
                                                std::ranges::count(uniforms, term.operands[1]) > 0) {
      origins.push_back(term.operands[1]);
      distances[node] = program_.share;
    }
  const auto is_time = [&](Node read) { return read == system_.time || std::ranges::count(origins, read) > 0; };
  if (std::ranges::none_of(graph_.variables_of(graph_.substitute(formulas_, std::move(distances))), is_time))
    origins_ = origins;
}

bool ClockWriter::allows_single() const {
  if (!program_.clocks) return true;
  const auto draws = [this](Node node) { return is_draw(graph_[node].op); };
  return origins_ && !program_.clocks->next_due && system_.delays.empty() &&
         std::ranges::none_of(graph_.needed_by(formulas_), draws);
}

/// Where the formulas need no more than distances in time, those count from the start of the span.
void ClockWriter::use_own_time(LaneBlock& block) {
  const Formula start = formula(system_.time);
  std::unordered_map<Node, Node> replaced{{start.node, (program_.single ? elapsed_ : start + elapsed_).node}};
  for (std::size_t i = 0; program_.single && i < origins_->size(); ++i)
    replaced[(*origins_)[i]] = (formula((*origins_)[i]) - start).node;
  std::vector<Node> values;
  for (const LaneAssignment& assignment : block) values.push_back(assignment.value);
  values = graph_.substitute(values, std::move(replaced));
  for (std::size_t i = 0; i < block.size(); ++i) block[i].value = values[i];
}

void ClockWriter::write(StepWriter& steps, double step) {
  const CellProgram::Clocks& clocks = *program_.clocks;
  phase(Phase::begin) = {{clocks.began, Graph::zero},
                         {clocks.elapsed, Graph::zero},
                         {last_cut_.node, graph_.constant(-1)},
                         {mark(Mark::unfinished).node, (span_.number(0) < span_).node}};
  Formula length = (span_ - elapsed_).with(Op::min, formula(clocks.proposal));
  if (guards_->curved_in_time) length = length.with(Op::min, length.number(1.5 * step));
  phase(Phase::plan) = {{clocks.length, length.node}};
  LaneCrossings crossings{program_, steps, *guards_};
  write_fire(steps);
  write_judge(crossings);
  write_locate(crossings);
  write_advance(steps);
  for (LaneBlock* block : {&program_.implicit_step, &program_.explicit_step, &program_.stiffness, &program_.reject})
    use_own_time(*block);
  for (LaneBlock& block : program_.clocks->phases) use_own_time(block);
}

Formula ClockWriter::is_due_by(Formula time) const {
  const std::optional<Node> next_due = program_.clocks->next_due;
  return next_due ? formula(*next_due) < (1 + 1e-14) * time + 1e-11 : time.number(0);
}

/// Whether a cell has more at this instant than the tile can do.
Formula ClockWriter::has_hard_events() const {
  const Formula none = formula(Graph::zero);
  Formula is_hard = is_due_by(formula(system_.time));
  for (const std::vector<std::size_t>& events : interacting_events(system_)) {
    Formula triggers = none;
    for (const std::size_t place : events) {
      const System::Event& event = system_.events[place];
      const Formula change = truth_of(formula(event.condition)) - formula(event.was_true);
      is_immediate(system_, event) ? triggers = triggers + change.with(Op::max, none) : is_hard = is_hard + abs(change);
    }
    if (events.size() > 1) is_hard = is_hard + (none.number(1) < triggers);
  }
  return is_hard;
}

// The events at the end of a span wait for the edges of that instant, which a span of no length follows.
void ClockWriter::write_fire(const StepWriter& steps) {
  const Formula none = formula(Graph::zero);
  const Formula is_instant = span_ < span_.number(1e-30);
  const Formula is_awake = mark(Mark::unfinished) + is_instant;
  const Formula is_hard = has_hard_events() + (system_.delays.empty() ? none : is_instant);
  const Formula acts = select(is_hard, none, is_awake);
  const auto truth = [this](Node condition) { return truth_of(formula(condition)); };

  std::unordered_map<Node, Node> assigned;
  Formula fired = none;
  for (std::size_t i = 0; i < system_.events.size(); ++i) {
    const System::Event& event = system_.events[i];
    if (!is_immediate(system_, event)) continue;
    const Formula fires = acts * (formula(event.was_true) < truth(event.condition));
    if (may_count_spikes(graph_, event)) fired = fired + (1U << i) * fires;
    for (const auto& [variable, value] : event.assignments)
      assigned[variable] =
          select(fires, formula(value), formula(assigned.try_emplace(variable, variable).first->second)).node;
  }

  LaneBlock& block = phase(Phase::fire);
  Formula again = none;
  for (const System::Event& event : system_.events) {
    const Formula before = truth(event.condition);
    const Formula after = truth(graph_.substitute({&event.condition, 1}, assigned)[0]);
    again = again + (is_immediate(system_, event) ? before < after : abs(after - before));
    if (is_immediate(system_, event))
      block.push_back({event.was_true, select(acts, before.with(Op::min, after), formula(event.was_true)).node});
  }
  for (std::size_t i = 0; i < system_.states.size(); ++i) {
    const Node state = system_.states[i].variable;
    if (!assigned.contains(state)) continue;
    block.push_back({state, assigned[state]});
    if (const auto carry = steps.carries().find(i); carry != steps.carries().end())
      block.push_back(
          {carry->second.node, select(formula(assigned[state]) - formula(state), none, carry->second).node});
  }
  block.insert(block.end(), {{program_.clocks->began, elapsed_.node},
                             {mark(Mark::fired).node, fired.node},
                             {mark(Mark::again).node, (acts * again).node},
                             {mark(Mark::alone).node, (is_awake * is_hard).node}});
}

void ClockWriter::write_judge(LaneCrossings& crossings) {
  LaneBlock& block = phase(Phase::judge);
  const Formula none = formula(Graph::zero);
  const Formula is_active = mark(Mark::unfinished);
  const Formula passes = is_active * (formula(program_.result) < none.number(1));
  const LaneCrossings::Finding found = crossings.scan(block);
  // Where a rate jumps, the error of the step says nothing.
  const Formula goes_alone =
      system_.delays.empty() ? found.jumps + passes * is_due_by(formula(system_.time) + length_) : none.number(1);
  block.insert(block.end(), {{share_.node, passes.node},
                             {is_unsure_.node, (passes * found.is_unsure).node},
                             {mark(Mark::crossing).node, (passes * found.crosses).node},
                             {mark(Mark::rejected).node, (is_active - passes).node},
                             {mark(Mark::alone).node, (is_active * goes_alone).node}});
}

void ClockWriter::write_locate(LaneCrossings& crossings) {
  const Formula none = formula(Graph::zero);
  const Formula crosses = mark(Mark::crossing);
  const auto [share, is_found] = crossings.locate();
  const Formula cut = elapsed_ + share * length_;
  const Formula is_cut = select(is_unsure_, none, crosses * is_found);
  phase(Phase::locate) = {
      {share_.node, select(is_cut, share, share_).node},
      {is_unsure_.node, select(is_cut, none, crosses).node},
      {last_cut_.node, select(is_cut, cut, last_cut_).node},
      {mark(Mark::alone).node, (mark(Mark::alone) + is_cut * (cut < last_cut_ + shortest_try)).node}};
}

void ClockWriter::write_advance(StepWriter& steps) {
  const CellProgram::Clocks& clocks = *program_.clocks;
  const Formula none = formula(Graph::zero);
  const Formula proposal = formula(clocks.proposal);
  const Formula fails = mark(Mark::rejected) + is_unsure_;
  const Formula gives_up = fails * (length_ < none.number(shortest_try)) +
                           mark(Mark::unfinished) * (proposal < none.number(shortest_try / 10));
  const Formula is_alone = mark(Mark::alone) + gives_up;
  const Formula stays = select(fails + is_alone, none.number(1), 1 - mark(Mark::unfinished));

  LaneBlock& block = phase(Phase::advance);
  for (const auto& interpolant : steps.interpolants()) {
    LaneBlock moved;
    steps.move_state(moved, interpolant.first, steps.change_at(interpolant.first, share_), std::identity{});
    for (const auto& [variable, value] : moved)
      block.push_back({variable, select(stays, formula(variable), formula(value)).node});
  }

  const Formula left = span_ - elapsed_;
  const Formula way_alone = system_.delays.empty() ? select(gives_up, none.number(least_time_alone), length_) : left;
  const Formula way = select(is_alone, way_alone, select(stays, none, share_ * length_));
  const Formula elapsed = select(way < left, elapsed_ + way, span_).with(Op::min, span_);
  // A good step that the end of the span cut short says little about how long the next may be.
  const Formula suggested = length_ * select(is_unsure_, none.number(0.5), growth_after(formula(program_.result)));
  const Formula kept = select(fails, none, (length_ < proposal) * proposal);
  const Formula next = select(is_alone, proposal.with(Op::max, way), suggested.with(Op::max, kept));
  block.insert(block.end(), {{clocks.began, elapsed_.node},
                             {clocks.elapsed, elapsed.node},
                             {clocks.proposal, select(mark(Mark::unfinished), next, proposal).node},
                             {mark(Mark::alone).node, is_alone.node},
                             {mark(Mark::unfinished).node, (elapsed < span_).node}});
}

}  // namespace retinasc

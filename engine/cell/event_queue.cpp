#include "engine/cell/event_queue.hpp"

#include <algorithm>

#include "engine/numerics/failure.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr std::size_t most_events_at_once = 100'000;
constexpr std::size_t most_waiting_events = 100'000;
constexpr std::size_t most_accumulating_events = 10'000;

const Model::Event& declaration_of(const Network& network, const System::Event& event) {
  return network.stages[event.stage].data().events[event.index];
}

}  // namespace

bool EventQueue::Rhythm::is_collapsing_at(double time) {
  if (time == last) return false;
  rapid = time - last < 1e-9 ? rapid + 1 : 0;
  const double before = std::exchange(interval, time - last);
  last = time;
  shorter = interval < 0.9999 * before ? shorter + 1 : 0;
  return (interval < 1e-6 && shorter >= 4) || rapid >= 100;
}

double EventQueue::next_due() const {
  double next = INFINITY;
  for (const Entry& entry : entries) next = std::min(next, entry.due);
  return next;
}

EventRunner::EventRunner(const Network& network, const System& system, const std::vector<std::size_t>& events)
    : network_{&network} {
  std::vector<Node> conditions;
  for (const std::size_t place : events) {
    const System::Event& event = system.events[place];
    events_.push_back({place, &event, &declaration_of(network, event), {system.graph, event.formulas()}});
    conditions.push_back(event.condition);
  }
  conditions_ = {system.graph, conditions};
}

void EventRunner::prepare_start(const Network& network, const System& system, std::span<double> values) {
  for (const System::Event& event : system.events)
    values[event.was_true] = declaration_of(network, event).true_before_start ? 1 : 0;
}

std::size_t EventRunner::count_of(std::size_t stage, std::size_t index) const {
  for (const Event& event : events_)
    if (event.lowered->stage == stage && event.lowered->index == index) return event.count;
  return 0;
}

void EventRunner::fail(const Event& event, const std::string& problem, double time) const {
  throw failure(*network_, event.lowered->stage, "its event '" + event.declared->name + "' " + problem, time);
}

std::vector<double> EventRunner::assigned_values(const Event& event, double* values) {
  event.formulas.run(values);
  std::vector<double> assigned;
  assigned.reserve(event.lowered->assignments.size());
  for (const System::Event::Assignment& assignment : event.lowered->assignments)
    assigned.push_back(values[assignment.value]);
  return assigned;
}

void EventRunner::check_conditions(double time, double* values, EventQueue& queue) const {
  conditions_.run(values);
  for (std::size_t index = 0; index < events_.size(); ++index) {
    const Event& event = events_[index];
    const double is_true = values[event.lowered->condition] != 0 ? 1 : 0;
    if (std::exchange(values[event.lowered->was_true], is_true) == is_true) continue;
    if (is_true == 0) {
      if (!event.declared->persistent)
        std::erase_if(queue.entries, [index](const EventQueue::Entry& entry) { return entry.event == index; });
      continue;
    }
    std::vector<double> assigned = assigned_values(event, values);
    const double delay = values[event.lowered->delay];
    if (!(delay >= 0)) fail(event, "has a delay of " + readable(delay) + " s, which must be 0 or more", time);
    if (queue.entries.size() == most_waiting_events)
      fail(event, "is triggered while " + std::to_string(most_waiting_events) + " wait; shorten its delay", time);
    queue.entries.push_back({index, time + delay, std::move(assigned)});
  }
}

std::optional<std::size_t> EventRunner::next_to_happen(double time, double* values, EventQueue& queue,
                                                       std::size_t cell) const {
  std::optional<std::size_t> chosen;
  double highest = 0;
  double equals = 0;  // with the chosen one, if that has a priority
  for (std::size_t place = 0; place < queue.entries.size(); ++place) {
    if (queue.entries[place].due > time + rounding_of_time(time)) continue;
    if (!chosen) chosen = place;
    const Event& event = events_[queue.entries[place].event];
    if (!event.lowered->priority) continue;
    event.formulas.run(values);
    const double priority = values[*event.lowered->priority];
    if (std::isnan(priority)) fail(event, "has a priority that is not a number", time);
    if (equals > 0 && priority < highest) continue;
    equals = equals > 0 && priority == highest ? equals + 1 : 1;
    highest = priority;
    if (equals == 1 || random::uniform(event.lowered->stream, queue.draws++, static_cast<double>(cell)) < 1 / equals)
      chosen = place;
  }
  return chosen;
}

bool EventRunner::run_instant(double time, double* values, EventQueue& queue, std::size_t cell) {
  for (std::size_t done = 0;; ++done) {
    check_conditions(time, values, queue);
    const std::optional<std::size_t> place = next_to_happen(time, values, queue, cell);
    if (!place) return done > 0;
    EventQueue::Entry entry = std::move(queue.entries[*place]);
    queue.entries.erase(queue.entries.begin() + static_cast<std::ptrdiff_t>(*place));

    Event& event = events_[entry.event];
    if (done == most_events_at_once)
      fail(event, "is one of endless events at this instant; give it a delay, or a condition that stays false", time);
    queue.rhythms.resize(events_.size());
    EventQueue::Rhythm& rhythm = queue.rhythms[entry.event];
    const bool is_collapsing = rhythm.is_collapsing_at(time);
    const bool never_ends = rhythm.interval < 1e-9 && event.count > most_accumulating_events;
    if (event.declared->may_accumulate ? never_ends : is_collapsing)
      fail(event,
           "comes ever faster, without end; add to its condition a bound that ends it, or leave a gap between it and "
           "its opposite",
           time);
    ++event.count;
    if (log_ != nullptr) log_->note(event.place, time, cell);

    if (!event.declared->values_at_trigger) entry.values = assigned_values(event, values);
    for (std::size_t i = 0; i < entry.values.size(); ++i)
      values[event.lowered->assignments[i].variable] = entry.values[i];
  }
}

}  // namespace retinasc

#include "modules/scheduler/event_notifier.hpp"

namespace retinasc {

EventNotifier::EventNotifier(BatchedSimulation& simulation, const Wiring& wiring) : simulation_{simulation} {
  for (std::size_t stage = 0; stage < wiring.stages.size(); ++stage)
    if (wiring.stages[stage].awaited) stages_.emplace_back(stage, wiring.stages[stage].awaited.get());
}

void EventNotifier::make_sensitive(sc_core::sc_sensitive& sensitive) const {
  for (const auto& stage : stages_) sensitive << stage.second->added;
}

Ticks EventNotifier::notify(Ticks now) {
  bool is_awaited = false;
  for (const auto& [stage, awaited] : stages_)
    for (auto& [index, entry] : awaited->entries) {
      if (!std::exchange(is_awaited, true)) simulation_.advance(now);
      const std::size_t count = simulation_.event_count(stage, index);
      // One who begins to wait during the run has missed what came before.
      if (count > entry.count.value_or(now == 0 ? 0 : count)) entry.event.notify(sc_core::SC_ZERO_TIME);
      entry.count = count;
    }
  return is_awaited ? simulation_.next_change() : never;
}

}  // namespace retinasc

#include "modules/scheduler/spike_publisher.hpp"

namespace retinasc {

SpikePublisher::SpikePublisher(BatchedSimulation& simulation, const Wiring& wiring) : simulation_{simulation} {
  for (const Wiring::SpikeReader& wired : wiring.spike_readers) {
    Reader& reader = readers_.emplace_back(Reader{wired.role});
    for (const PortId output : wired.outputs) reader.trains.push_back(simulation.keep_spikes(output));
    reader.spikes.resize(reader.trains.size());
  }
}

void SpikePublisher::publish(Ticks now) {
  for (Reader& reader : readers_) {
    if (std::ranges::none_of(reader.role->periods, [now](Ticks period) { return now % period == 0; })) continue;
    simulation_.advance(now);
    for (std::size_t i = 0; i < reader.trains.size(); ++i) simulation_.take_spikes(reader.trains[i], reader.spikes[i]);
    if (!std::ranges::all_of(reader.spikes, &std::vector<Spike>::empty)) reader.role->listener(reader.spikes);
  }
}

Ticks SpikePublisher::next_due(Ticks now) const {
  Ticks next = never;
  for (const Reader& reader : readers_)
    for (const Ticks period : reader.role->periods) next = std::min(next, next_multiple(now, period));
  return next;
}

}  // namespace retinasc

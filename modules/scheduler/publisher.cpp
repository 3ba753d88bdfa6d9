#include "modules/scheduler/publisher.hpp"

#include "engine/network/clocked_source.hpp"

namespace retinasc {

Ticks Publisher::Timetable::next_sample(Ticks time) const {
  Ticks next = never;
  for (const Ticks period : sample_periods) next = std::min(next, next_multiple(time, period));
  return next;
}

Publisher::Publisher(BatchedSimulation& simulation, const Wiring& wiring, const Options& options)
    : simulation_{simulation}, clocked_{options.timing == Timing::clocked}, step_{to_ticks(options.step)} {
  for (const Wiring::Outlet& outlet : wiring.outlets)
    enlist(outlet, wiring.network.stages[outlet.port.stage], to_ticks(options.sample));
  for (Publication& publication : publications_) {
    publication.reading = simulation.plan_reading(publication.ports);
    if (!publication.of_frames) let_signals_sleep(publication);
  }
}

void Publisher::let_signals_sleep(Publication& publication) {
  publication.numbers = std::make_shared<PublishedNumbers>();
  for (std::size_t place = 0; place < publication.signals.size(); ++place)
    if (DormantSignal* signal = publication.signals[place].dormant();
        signal == nullptr || !signal->sleep(publication.numbers, place))
      publication.numbers->woken.push_back(place);
}

void Publisher::enlist(const Wiring::Outlet& outlet, const Network::Member& stage, Ticks sample) {
  const ModelData& model = stage.data();
  if ((outlet.sampled || (clocked_ && outlet.foreign_reader)) && model.is_waveform() && !model.hold_period) {
    clocked_sources_.emplace_back(clocked_source(stage, outlet.port.port, step_, step_), outlet.signal);
    return;
  }
  Timetable timetable{outlet.visible || outlet.foreign_reader, outlet.probe_periods};
  const Ticks own = model.period().value_or(to_ticks(model.hold_period.value_or(0)));
  if (own % step_ != 0) timetable.own_period = own;
  if (!clocked_ && outlet.foreign_reader) timetable.sample_periods.push_back(step_);
  if (!clocked_ && outlet.visible) timetable.sample_periods.push_back(sample);

  auto same = std::find_if(publications_.begin(), publications_.end(), [&](const Publication& other) {
    return other.timetable == timetable && other.of_frames == outlet.signal.of_frames();
  });
  if (same == publications_.end()) same = publications_.insert(same, {timetable, outlet.signal.of_frames()});
  same->ports.push_back(outlet.port);
  same->signals.push_back(outlet.signal);
}

bool Publisher::is_due(Publication& publication, Ticks now, bool on_edge) const {
  const Timetable& timetable = publication.timetable;
  if (publication.next_sample < now) publication.next_sample = timetable.next_sample(now - 1);
  if (!clocked_) return timetable.watched || publication.next_sample == now;
  // A value that no probe will sample before the next edge replaces it need not be computed.
  const bool is_edge = on_edge || (timetable.own_period != 0 && now % timetable.own_period == 0);
  return is_edge && (timetable.watched || publication.next_sample < now + step_);
}

void Publisher::write(Publication& publication) {
  if (publication.of_frames) {
    simulation_.read(publication.reading, frames_);
    for (std::size_t i = 0; i < frames_.size(); ++i) publication.signals[i].write(frames_[i]);
    return;
  }
  PublishedNumbers& numbers = *publication.numbers;
  simulation_.read(publication.reading, numbers.previous);
  numbers.rotate();
  for (const std::size_t place : numbers.woken) publication.signals[place].write_number(numbers.latest[place]);
}

void Publisher::publish(Ticks now, bool on_edge) {
  for (Publication& publication : publications_) {
    if (!is_due(publication, now, on_edge)) continue;
    simulation_.advance(now);
    write(publication);
  }
  if (!clocked_sources_.empty() && (clocked_ ? on_edge : now % step_ == 0))
    for (const auto& [source, signal] : clocked_sources_) signal.write(source->from(now).value);
}

Ticks Publisher::next_due(Ticks now) const {
  Ticks next = clocked_ || clocked_sources_.empty() ? never : next_multiple(now, step_);
  for (const Publication& publication : publications_) {
    const Timetable& timetable = publication.timetable;
    if (!clocked_)
      next = std::min({next, timetable.next_sample(now), timetable.watched ? simulation_.next_change() : never});
    else if (timetable.own_period != 0)
      next = std::min(next, next_multiple(now, timetable.own_period));
  }
  return next;
}

}  // namespace retinasc

#include "engine/cell/spike_log.hpp"

#include <algorithm>
#include <numeric>

#include "engine/model/spike_events.hpp"

namespace retinasc {

std::size_t SpikeLog::add_train(const Network& network, const System& system, PortId output) {
  uses_.resize(system.events.size());
  for (const SpikeEvent& spike : spike_events(network.stages[output.stage].data(), output.port))
    for (std::size_t event = 0; event < system.events.size(); ++event)
      if (system.events[event].stage == output.stage && system.events[event].index == spike.event)
        uses_[event].push_back({trains_.size(), spike.polarity});
  trains_.emplace_back();
  return trains_.size() - 1;
}

void SpikeLog::end_trial(bool is_kept) {
  for (Train& train : trains_) {
    if (is_kept) train.kept = train.spikes.size();
    train.spikes.resize(train.kept);
  }
}

void SpikeLog::take(std::size_t train, std::vector<Spike>& spikes) {
  Train& own = trains_[train];
  spikes.insert(spikes.end(), own.spikes.begin(), own.spikes.end());
  own.spikes.clear();
  own.kept = 0;
}

// A sort by comparisons would cost as much as to compute the spikes. So they are first dealt into bins of time, which
// hold about one each.
void sort_spikes(std::vector<Spike>& spikes, double begin, double end) {
  const std::size_t bins = spikes.size();
  const double per_second = end > begin ? static_cast<double>(bins) / (end - begin) : 0;
  const auto bin_of = [&](const Spike& spike) {
    return std::min(static_cast<std::size_t>((spike.time - begin) * per_second), bins - 1);
  };
  std::vector<std::uint32_t> next(bins + 1);
  for (Spike& spike : spikes) {
    spike.time = std::clamp(spike.time, begin, end);
    ++next[bin_of(spike) + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Spike> sorted(spikes.size());
  for (const Spike& spike : spikes) sorted[next[bin_of(spike)]++] = spike;

  const auto precedes = [](const Spike& a, const Spike& b) {
    return std::tie(a.time, a.cell, a.polarity) < std::tie(b.time, b.cell, b.polarity);
  };
  for (std::size_t bin = 0, first = 0; bin < bins; first = next[bin++])
    if (next[bin] - first > 1) std::sort(sorted.data() + first, sorted.data() + next[bin], precedes);
  spikes = std::move(sorted);
}

}  // namespace retinasc

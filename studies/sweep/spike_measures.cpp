#include "studies/sweep/spike_measures.hpp"

#include <algorithm>
#include <cmath>

#include "support/text/text.hpp"

namespace retinasc {

SpikeWindow SpikeWindow::parse(std::string_view text, const Place& place) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos)
    throw InputError{place, "expected FROM:TO, such as 0.1:0.5, or 100ms: for the rest of the run"};
  const auto read = [&](const char* name, std::string_view part, double& time) {
    if (!trim(part).empty()) time = Parameter{name, std::string{trim(part)}, place, place}.number("s", non_negative);
  };
  SpikeWindow window;
  read("the window's beginning", text.substr(0, colon), window.begin);
  read("the window's end", text.substr(colon + 1), window.end);
  return window;
}

void check_window(const SpikeWindow& window, const std::vector<Channel>& channels, double duration) {
  if (window == SpikeWindow{}) return;
  if (std::ranges::none_of(channels, &Channel::has_spikes))
    throw InputError{"there is a spike window, but no recorded port counts spikes; record one that does"};
  const bool has_end = !std::isinf(window.end);
  const std::string named =
      "the spike window from " + readable(window.begin) + " s" + (has_end ? " to " + readable(window.end) + " s" : "");
  if (!(window.begin >= 0 && window.begin < window.end))
    throw InputError{named + " must begin at 0 or later, and before it ends"};
  constexpr double rounding = 1e-9;
  if (window.begin >= duration || (has_end && window.end > duration + rounding))
    throw InputError{named + " does not fit in a run of " + readable(duration) +
                     " s; move it, or lengthen simulation.duration"};
}

SpikeMeter::SpikeMeter(const std::vector<Channel>& channels, const SpikeWindow& window) : window_{window} {
  for (std::size_t i = 0; i < channels.size(); ++i)
    if (channels[i].has_spikes) ports_.push_back({i, std::vector<bool>(channels[i].shape.cells())});
}

void SpikeMeter::add(std::span<const std::vector<Spike>> trains) {
  for (std::size_t i = 0; i < trains.size(); ++i) {
    Port& port = ports_[i];
    for (const Spike& spike : trains[i]) {
      if (spike.time < window_.begin || spike.time >= window_.end) continue;
      ++port.spikes;
      if (port.has_spiked[spike.cell]) continue;
      port.has_spiked[spike.cell] = true;
      ++port.cells_that_spiked;
      port.latencies += spike.time - window_.begin;
    }
  }
}

void SpikeMeter::fill_in(std::vector<Measures>& measures) const {
  for (const Port& port : ports_) {
    const auto cells = static_cast<double>(port.has_spiked.size());
    Measures& own = measures[port.channel];
    own.spike_count = port.spikes / cells;
    own.spiked = port.cells_that_spiked / cells;
    if (port.cells_that_spiked > 0) own.first_latency = port.latencies / port.cells_that_spiked;
  }
}

}  // namespace retinasc

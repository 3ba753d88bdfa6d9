#pragma once

#include <retinasc/studies/sweep.hpp>

namespace retinasc {

/// Throws InputError if a window was set although no channel has spikes, or does not lie within `duration`. A count
/// over less time than was asked for would pass for a lower rate.
void check_window(const SpikeWindow& window, const std::vector<Channel>& channels, double duration);

/// Measures the spikes of one run as they come, in memory that does not grow with their number.
class SpikeMeter {
 public:
  SpikeMeter(const std::vector<Channel>& channels, const SpikeWindow& window);

  /// Takes what `Sink::spikes` gets.
  void add(std::span<const std::vector<Spike>> trains);
  /// Sets the measures of spikes among those of all the channels.
  void fill_in(std::vector<Measures>& measures) const;

 private:
  struct Port {
    std::size_t channel;
    std::vector<bool> has_spiked;  ///< by cell
    double spikes = 0;
    double cells_that_spiked = 0;
    double latencies = 0;  ///< summed over those cells
  };

  SpikeWindow window_;
  std::vector<Port> ports_;
};

}  // namespace retinasc

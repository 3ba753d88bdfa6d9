#pragma once

#include "engine/model/model_data.hpp"

namespace retinasc {

/// An event that adds 1 to a count of spikes, or without `polarity` takes 1 away.
struct SpikeEvent {
  std::size_t event;  ///< its place in the model
  bool polarity;
};

/// The events whose spikes an output counts. There are none unless the output is a state that nothing else changes.
std::vector<SpikeEvent> spike_events(const ModelData& model, std::size_t output);

}  // namespace retinasc

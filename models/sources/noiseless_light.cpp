#include "models/sources/noiseless_light.hpp"

#include <algorithm>

namespace retinasc {

NoiselessLight::Signal NoiselessLight::into(PortId input) {
  const std::optional<Network::Link> link = network_.stages[input.stage].links[input.port];
  if (!link) return {input, true, network_.input_unit(input)};
  const PortId from = link->from;
  if (network_.stages[from.stage].data().type == "photon_noise" && from.port == 0 &&
      copies_.emplace(from.stage, from.stage).second) {
    Signal before = into({from.stage, 0});
    copies_.erase(from.stage);  // It was only there to end a loop.
    return before;
  }
  return {{copy_of(from.stage), from.port}, false, network_.output_unit(from)};
}

std::size_t NoiselessLight::copy_of(std::size_t stage) {
  if (const auto [known, is_new] = copies_.emplace(stage, stage); !is_new) return known->second;
  Network::Member copy = network_.stages[stage];
  if (std::ranges::any_of(copy.data().symbols, &Symbol::is_state)) return stage;
  bool has_noise = false;
  for (std::size_t port = 0; port < copy.links.size(); ++port) {
    const Signal signal = into({stage, port});
    if (signal.is_outside) return stage;  // Only the stage itself has a port on that signal.
    has_noise |= std::exchange(copy.links[port]->from, signal.port) != signal.port;
  }
  if (!has_noise) return stage;
  copy.shape = {};
  copy.scale.reset();
  network_.stages.push_back(std::move(copy));
  infer_shapes(network_);
  return copies_[stage] = network_.stages.size() - 1;
}

}  // namespace retinasc

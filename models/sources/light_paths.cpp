#include "models/sources/light_paths.hpp"

#include <numeric>

#include "engine/symbolic/light_units.hpp"

namespace retinasc {
namespace {

SignalUse use_of_input(const Symbol& input, SignalUse of_its_stage) {
  if (input.name == "light") return SignalUse::light;
  return input.unit.open() ? of_its_stage : SignalUse::other;
}

}  // namespace

// Uses spread upstream. That of a stage rises at most twice, so this takes time in proportion to the connections.
std::vector<SignalUse> signal_uses(const Network& network) {
  std::vector<SignalUse> uses(network.stages.size(), SignalUse::none);
  std::vector<std::size_t> waiting(uses.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  while (!waiting.empty()) {
    const std::size_t index = waiting.back();
    waiting.pop_back();
    const Network::Member& stage = network.stages[index];
    for (std::size_t port = 0; port < stage.links.size(); ++port) {
      const auto& link = stage.links[port];
      const SignalUse use = use_of_input(stage.data().input(port), uses[index]);
      if (!link || use <= uses[link->from.stage]) continue;
      uses[link->from.stage] = use;
      waiting.push_back(link->from.stage);
    }
  }
  return uses;
}

void mark_light(Network& network) {
  const std::vector<SignalUse> uses = signal_uses(network);
  for (std::size_t index = 0; index < uses.size(); ++index) {
    Network::Member& stage = network.stages[index];
    stage.off_in_darkness = stage.links.empty() && uses[index] != SignalUse::other;
    for (std::size_t port = 0; port < stage.links.size(); ++port) {
      const Symbol& input = stage.data().input(port);
      stage.outside[port].off_in_darkness =
          stage.links[port] ? input.name == "light" : use_of_input(input, uses[index]) != SignalUse::other;
    }
  }
}

Unit unit_of_levels(const Parameters& parameters, std::initializer_list<const char*> levels) {
  for (const char* level : levels)
    if (Unit unit = unit_given(parameters, level); measures_light(unit)) return unit;
  return "1/s";
}

}  // namespace retinasc

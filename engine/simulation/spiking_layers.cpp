#include "engine/simulation/spiking_layers.hpp"

#include "engine/model/spatial_operation.hpp"
#include "support/components.hpp"

namespace retinasc {
namespace {

class SameCells final : public SpatialOperation {
 public:
  std::vector<Term> terms(const Shape& /*input*/, double /*error*/) const override { return {{1, Taps{}, Taps{}}}; }
};

bool is_cells(const Network::Member& stage) { return stage.shape.is_mosaic() && !stage.data().works_on_frames(); }

/// The drivers among the stages that are solved in a mosaic.
Dependencies drivers_in_cells(const Network& network) {
  Dependencies drivers = network.drivers();
  for (std::size_t stage = 0; stage < drivers.size(); ++stage)
    std::erase_if(drivers[stage], [&](std::size_t driver) {
      return !is_cells(network.stages[stage]) || !is_cells(network.stages[driver]);
    });
  return drivers;
}

std::vector<bool> in_spatial_loops(const Network& network) {
  std::vector<bool> found(network.stages.size());
  const auto is_spatial = [&](std::size_t stage) { return network.stages[stage].data().spatial_operation != nullptr; };
  for (const std::vector<std::size_t>& loop : strong_components(network.drivers()))
    if (loop.size() > 1 && std::ranges::any_of(loop, is_spatial))
      for (const std::size_t stage : loop) found[stage] = true;
  return found;
}

/// The stages that have events, and those that follow them in the same cells.
std::vector<bool> after_events(const Network& network, const Dependencies& drivers) {
  std::vector<bool> found(network.stages.size());
  const auto has_events = [&](std::size_t stage) {
    return !network.stages[stage].data().events.empty() ||
           std::ranges::any_of(drivers[stage], [&](std::size_t driver) { return found[driver]; });
  };
  for (const std::vector<std::size_t>& loop : strong_components(drivers))
    if (std::ranges::any_of(loop, has_events))
      for (const std::size_t stage : loop) found[stage] = true;
  return found;
}

/// Messages about it name the stage that reads it.
void put_stage_before(Network& network, PortId input) {
  const Network::Member& reader = network.stages[input.stage];
  const Network::Link link = *reader.links[input.port];
  Model model{"same_cells"};
  model.output_spatial("out", model.input("in", network.output_unit(link.from)), std::make_shared<SameCells>());
  Network::Member added{reader.name, std::move(model), reader.place};
  added.links[0] = link;
  added.shape = reader.shape;
  network.stages[input.stage].links[input.port]->from = {network.stages.size(), 0};
  network.stages.push_back(std::move(added));
}

}  // namespace

bool set_spiking_layers_apart(Network& network) {
  const std::size_t count = network.stages.size();
  const Dependencies drivers = drivers_in_cells(network);
  const std::vector<bool> in_loop = in_spatial_loops(network);
  const std::vector<bool> spiking = after_events(network, drivers);
  for (const std::vector<std::size_t>& part : linked_components(drivers)) {
    if (std::ranges::none_of(part, [&](std::size_t stage) { return in_loop[stage]; }) ||
        std::ranges::any_of(part, [&](std::size_t stage) { return in_loop[stage] && spiking[stage]; }))
      continue;
    for (const std::size_t stage : part)
      for (std::size_t port = 0; spiking[stage] && port < network.stages[stage].links.size(); ++port)
        if (const auto link = network.stages[stage].links[port];
            link && is_cells(network.stages[link->from.stage]) && !spiking[link->from.stage])
          put_stage_before(network, {stage, port});
  }
  return network.stages.size() > count;
}

}  // namespace retinasc

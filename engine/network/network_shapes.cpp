// Which stages of a network are mosaics, and how large.
#include "engine/model/spatial_operation.hpp"
#include "engine/network/network.hpp"
#include "support/components.hpp"
#include "support/system/memory.hpp"

namespace retinasc {
namespace {

/// A frame is fetched through them by recursion, so this bounds the stack.
constexpr std::size_t longest_spatial_chain = 200;

/// The mosaic that reaches a stage through its inputs or the maps of its parameters; a scalar if none does.
Shape incoming_shape(const Network& network, const Network::Member& stage) {
  Shape shape;
  std::string origin;
  const auto meet = [&](const Shape& other, const std::string& name, const Place& place) {
    if (!other.is_mosaic()) return;
    if (shape.is_mosaic() && other != shape)
      throw InputError{place, stage.name + " gets a mosaic of " + shape.text() + " from " + origin + ", but one of " +
                                  other.text() + " from " + name + "; give them one size"};
    shape = other;
    origin = name;
  };
  // A map of the wrong shape meets the frames in the first stage that has both, which may not be its own.
  const auto with_origin = [&](PortId output) {
    const Network::Member& source = network.stages[network.stages[output.stage].shape_origin];
    const bool by_map = !source.data().works_on_frames();
    return network.output_name(output) + (by_map ? " (by a map of " + source.name + ')' : "");
  };
  for (std::size_t port = 0; port < stage.links.size(); ++port)
    if (const auto& link = stage.links[port]; !link)
      meet(stage.outside[port].shape, "its input " + stage.data().input(port).name, stage.place);
    else if (network.stages[link->from.stage].shape.is_mosaic())
      meet(network.stages[link->from.stage].shape, with_origin(link->from), stage.place);
  for (const Symbol& symbol : stage.data().symbols)
    if (symbol.map.shape().is_mosaic()) meet(symbol.map.shape(), "the map of " + symbol.name, symbol.place);
  return shape;
}

Shape output_shape(const Network& network, const Network::Member& stage) {
  if (stage.data().frame_source) return stage.data().frame_source->shape();
  const Shape incoming = incoming_shape(network, stage);
  if (!stage.data().spatial_operation || !incoming.is_mosaic()) return incoming;
  try {
    return stage.data().spatial_operation->shape(incoming);
  } catch (const InputError& error) {
    throw InputError{stage.place, stage.name + ": " + error.what()};
  }
}

void check_memory(const Network& network) {
  double bytes = 0;
  const Network::Member* largest = nullptr;
  for (const Network::Member& stage : network.stages) {
    if (!stage.shape.is_mosaic()) continue;
    const std::vector<Symbol>& symbols = stage.data().symbols;
    const auto arrays = stage.data().works_on_frames()
                            ? 3
                            : 1 + std::count_if(symbols.begin(), symbols.end(), [](const Symbol& symbol) {
                                return symbol.is_state() || symbol.varies();
                              });
    bytes += static_cast<double>(stage.shape.cells()) * static_cast<double>(arrays) * sizeof(double);
    if (largest == nullptr || stage.shape.cells() > largest->shape.cells() ||
        (stage.shape == largest->shape && stage.links.empty()))
      largest = &stage;
  }
  if (largest != nullptr)
    check_fits_in_memory(bytes, largest->place, "a mosaic of " + largest->shape.text(), "use a smaller size");
}

void check_spatial_chains(const Network& network) {
  const auto is_spatial = [](const Network::Member& stage) { return stage.data().spatial_operation != nullptr; };
  if (std::ranges::none_of(network.stages, is_spatial)) return;
  Dependencies drivers(network.stages.size());
  for (std::size_t stage = 0; stage < drivers.size(); ++stage)
    for (const auto& link : network.stages[stage].links)
      if (link) drivers[stage].push_back(link->from.stage);
  std::vector<std::size_t> lengths(drivers.size());
  for (const std::vector<std::size_t>& loop : strong_components(drivers)) {
    std::size_t length = 0;
    for (const std::size_t stage : loop)
      for (const std::size_t driver : drivers[stage]) length = std::max(length, lengths[driver]);
    for (const std::size_t index : loop)
      if (const Network::Member& stage = network.stages[index];
          stage.data().spatial_operation && ++length > longest_spatial_chain)
        throw InputError{stage.place, stage.name + " ends a chain of more than " +
                                          std::to_string(longest_spatial_chain) + " spatial stages; use fewer"};
    for (const std::size_t stage : loop) lengths[stage] = length;
  }
}

}  // namespace

void infer_shapes(Network& network) {
  std::vector<std::vector<std::size_t>> readers(network.stages.size());
  std::vector<std::size_t> waiting;
  for (std::size_t stage = network.stages.size(); stage-- > 0;) {
    waiting.push_back(stage);
    for (const auto& link : network.stages[stage].links)
      if (link) readers[link->from.stage].push_back(stage);
  }
  // A shape only ever changes from a scalar to a mosaic, so this ends.
  while (!waiting.empty()) {
    const std::size_t stage = waiting.back();
    waiting.pop_back();
    const Shape shape = output_shape(network, network.stages[stage]);
    if (std::exchange(network.stages[stage].shape, shape) == shape) continue;
    network.stages[stage].shape_origin = stage;
    for (const auto& link : network.stages[stage].links)
      if (link && network.stages[link->from.stage].shape == shape)
        network.stages[stage].shape_origin = network.stages[link->from.stage].shape_origin;
    waiting.insert(waiting.end(), readers[stage].begin(), readers[stage].end());
  }
  // A scalar stands for a uniform mosaic, on which a spatial stage is no more than its output's formula.
  for (Network::Member& stage : network.stages)
    if (stage.data().spatial_operation && !incoming_shape(network, stage).is_mosaic())
      stage.model.data().spatial_operation.reset();
  check_spatial_chains(network);
  check_memory(network);
}

}  // namespace retinasc

// Which stages of a network are mosaics, and how large.
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "engine/network.hpp"
#include "engine/text.hpp"

namespace retinasc {
namespace {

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
    if (const auto& link = stage.links[port])
      meet(network.stages[link->from.stage].shape, with_origin(link->from), stage.place);
    else
      meet(stage.outside[port].shape, "its input " + stage.data().input(port).name, stage.place);
  for (const Symbol& symbol : stage.data().symbols) meet(symbol.map.shape(), "the map of " + symbol.name, symbol.place);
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

double usable_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  if (double container = 0; std::ifstream{"/sys/fs/cgroup/memory.max"} >> container) bytes = std::min(bytes, container);
  return bytes;
}

/// Linux grants more memory than there is, and kills the process later, so this must be known beforehand.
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
  if (largest != nullptr && bytes > usable_memory())
    throw InputError{largest->place, "a mosaic of " + largest->shape.text() + " needs about " +
                                         readable(bytes / 1e9, 3) + " GB of memory in this pipeline, and there are " +
                                         readable(usable_memory() / 1e9, 3) + " GB; use a smaller size"};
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
  for (const Network::Member& stage : network.stages)
    if (stage.data().spatial_operation && !incoming_shape(network, stage).is_mosaic())
      throw InputError{stage.place,
                       stage.name + " works on a mosaic, but its input is a scalar; feed it from frames or video"};
  check_memory(network);
}

}  // namespace retinasc

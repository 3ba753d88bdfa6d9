// Which stages of a network are mosaics, and how large, in cells and on the retina.
#include "engine/model/spatial_operation.hpp"
#include "engine/network/network.hpp"
#include "engine/network/network_memory.hpp"
#include "support/components.hpp"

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

/// The scale of that mosaic. One that has none, as a map has not, takes that of the others.
std::optional<MosaicScale> incoming_scale(const Network& network, const Network::Member& stage, const Shape& shape) {
  std::optional<MosaicScale> scale;
  std::string origin;
  const auto meet = [&](const MosaicScale& other, const std::string& name) {
    if (scale && !scale->agrees_with(other))
      throw InputError{stage.place, stage.name + " gets a field of " + scale->text(shape) + ", from " + origin +
                                        ", but one of " + other.text(shape) + ", from " + name +
                                        "; give them one field and one magnification"};
    if (!scale) std::tie(scale, origin) = std::tie(other, name);
  };
  for (const auto& link : stage.links)
    if (link && network.stages[link->from.stage].scale)
      meet(*network.stages[link->from.stage].scale, network.output_name(link->from));
  if (stage.data().stated_scale) meet(stage.data().stated_scale->on(shape), "its own settings");
  return scale;
}

/// What the wiring makes of a stage.
struct StageGeometry {
  Shape input;
  Shape output;
  std::optional<MosaicScale> scale;  ///< of the output
  std::shared_ptr<const SpatialOperation>
      operation;  ///< in cells; none while its input is no mosaic with the scale that it needs
};

/// Names the stage in what its operation throws.
template <class Work>
void on_behalf_of(const Network::Member& stage, Work work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError{stage.place, stage.name + ": " + error.what()};
  }
}

StageGeometry geometry_of(const Network& network, const Network::Member& stage) {
  const ModelData& model = stage.data();
  const Shape input = model.frame_source ? model.frame_source->shape() : incoming_shape(network, stage);
  if (!input.is_mosaic()) return {};
  const std::optional<MosaicScale> scale = incoming_scale(network, stage, input);
  if (!model.spatial_operation) return {input, input, scale};
  const bool needs_scale = !model.spatial_operation->need_of_scale().empty();
  StageGeometry geometry{input};
  if (needs_scale && !scale) return geometry;
  on_behalf_of(stage, [&] {
    geometry.operation = needs_scale ? model.spatial_operation->in_cells(*scale) : model.spatial_operation;
    geometry.output = geometry.operation->shape(input);
    if (scale && geometry.output.is_mosaic()) geometry.scale = geometry.operation->scale(input, *scale);
  });
  return geometry;
}

/// The nearest source whose frames reach a stage; null if they come from outside, or from a map.
const Network::Member* source_of_frames(const Network& network, std::size_t reader) {
  std::vector<bool> is_seen(network.stages.size());
  std::vector<std::size_t> upstream{reader};
  for (std::size_t next = 0; next < upstream.size(); ++next) {
    const Network::Member& stage = network.stages[upstream[next]];
    if (stage.data().frame_source) return &stage;
    for (const auto& link : stage.links)
      if (link && network.stages[link->from.stage].shape.is_mosaic() && !is_seen[link->from.stage]) {
        is_seen[link->from.stage] = true;
        upstream.push_back(link->from.stage);
      }
  }
  return nullptr;
}

void check_has_scale(const Network& network, std::size_t index, const StageGeometry& geometry) {
  const Network::Member& stage = network.stages[index];
  if (!stage.data().spatial_operation || !geometry.input.is_mosaic() || geometry.operation) return;
  const Network::Member* source = source_of_frames(network, index);
  throw InputError{
      stage.place,
      stage.name + ": " + stage.data().spatial_operation->need_of_scale() + ", but its mosaic has no scale; " +
          (source != nullptr
               ? "give " + source->name + " the width of its field of view"
               : "take its frames from a source or a resample stage with the width of their field of view") +
          ", as in field: 6.4 deg"};
}

/// Leaves a spatial stage its operation in cells, or none where it is no more than its output's formula. That is so on
/// a scalar, which stands for a uniform mosaic.
void settle_operation(Network::Member& stage, const StageGeometry& geometry) {
  if (!stage.data().spatial_operation) return;
  if (!geometry.operation) on_behalf_of(stage, [&] { stage.data().spatial_operation->check_scalar(); });
  const bool is_needed = geometry.operation && !geometry.operation->is_pointwise(geometry.input);
  stage.model.data().spatial_operation = is_needed ? geometry.operation : nullptr;
}

void check_spatial_chains(const Network& network) {
  const auto is_spatial = [](const Network::Member& stage) { return stage.data().spatial_operation != nullptr; };
  if (std::ranges::none_of(network.stages, is_spatial)) return;
  const Dependencies drivers = network.drivers();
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
  const Dependencies readers = network.readers();
  std::vector<std::size_t> waiting;
  for (std::size_t stage = network.stages.size(); stage-- > 0;) waiting.push_back(stage);
  // A shape only ever changes from a scalar to a mosaic, and that only ever gains a scale, so this ends.
  std::vector<StageGeometry> geometries(network.stages.size());
  while (!waiting.empty()) {
    const std::size_t stage = waiting.back();
    waiting.pop_back();
    const StageGeometry& geometry = geometries[stage] = geometry_of(network, network.stages[stage]);
    const Shape& shape = geometry.output;
    if (network.stages[stage].shape == shape && network.stages[stage].scale.has_value() == geometry.scale.has_value())
      continue;
    network.stages[stage].shape = shape;
    network.stages[stage].scale = geometry.scale;
    network.stages[stage].shape_origin = stage;
    for (const auto& link : network.stages[stage].links)
      if (link && network.stages[link->from.stage].shape == shape)
        network.stages[stage].shape_origin = network.stages[link->from.stage].shape_origin;
    waiting.insert(waiting.end(), readers[stage].begin(), readers[stage].end());
  }
  for (std::size_t stage = 0; stage < geometries.size(); ++stage) check_has_scale(network, stage, geometries[stage]);
  for (std::size_t stage = 0; stage < geometries.size(); ++stage)
    settle_operation(network.stages[stage], geometries[stage]);
  check_spatial_chains(network);
  // The precision is not known here, so this is the least that a run could need.
  check_memory(network, Precision::single_precision);
}

}  // namespace retinasc

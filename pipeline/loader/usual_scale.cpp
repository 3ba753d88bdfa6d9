#include "pipeline/loader/usual_scale.hpp"

#include "engine/model/spatial_operation.hpp"
#include "models/spatial/lengths.hpp"
#include "support/text/text.hpp"

namespace retinasc {

std::optional<std::string> prepare_with_usual_scale(Network& network, const std::vector<std::size_t>& packaged) {
  std::vector<std::size_t> needy;
  std::ranges::copy_if(packaged, std::back_inserter(needy), [&](std::size_t stage) {
    const auto& operation = network.stages[stage].data().spatial_operation;
    return operation && !operation->need_of_scale().empty();
  });
  const auto states_scale = [](const Network::Member& stage) { return stage.data().stated_scale.has_value(); };
  const Network::Member* first_source = nullptr;
  if (!needy.empty() && std::ranges::none_of(network.stages, states_scale))
    for (Network::Member& stage : network.stages) {
      if (!stage.data().frame_source) continue;
      stage.model.data().stated_scale = {0.05 * models::macaque_magnification, false, models::macaque_magnification};
      if (first_source == nullptr) first_source = &stage;
    }
  prepare(network);
  const auto user =
      std::ranges::find_if(needy, [&](std::size_t stage) { return network.stages[stage].shape.is_mosaic(); });
  if (first_source == nullptr || user == needy.end()) return std::nullopt;
  return first_source->place.prefix(
      first_source->name + " has no scale, which " + network.stages[*user].name +
      " needs, so its cells are taken to be 0.05 deg apart; give it a field, or pitch: 0.05 deg");
}

void add_units_of_lengths(Parameters& values, const Parameters& declares) {
  for (Parameter& value : values) {
    const Parameter* declared = find_named(declares, value.name);
    if (declared == nullptr || value.text.find_first_not_of("0123456789.eE+-") != std::string::npos) continue;
    for (const char* unit : {" deg", " /deg", " um"})
      if (declared->text.ends_with(unit)) value.text += unit;
  }
}

}  // namespace retinasc

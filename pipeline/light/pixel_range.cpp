#include "pipeline/light/pixel_range.hpp"

#include <algorithm>

#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// The source that reaches a stage with its levels kept; null if there is none.
const Network::Member* source_of_pixels(const Network& network, const Network::Member& display) {
  constexpr std::array keep_levels{"blur", "exponential_spread", "pool",  "resample",
                                   "pick", "region_mean",        "delay", "low_pass"};
  const Network::Member* stage = &display;
  for (std::size_t steps = 0; steps < network.stages.size() && stage->links[0]; ++steps) {
    stage = &network.stages[stage->links[0]->from.stage];
    if (stage->links.empty()) return stage;
    if (std::ranges::count(keep_levels, stage->data().type) == 0) break;
  }
  return nullptr;
}

/// A value that the source reaches, and the advice that lowers it.
std::pair<double, std::string> brightest_of(const ModelData& source) {
  const auto level = [&](const char* name) {
    const Symbol* symbol = source.parameter(name);
    return symbol != nullptr ? source.value_of(*symbol) : 0;
  };
  if (source.type == "video") return {level("white"), "set its white to 1"};
  if (source.type == "gaze" && level("white") == 1) return {};
  if (source.frame_source && source.parameter("path") != nullptr)
    return {std::ranges::max(source.frame_source->open(0)->from(0).frame.values()),
            source.type == "gaze" ? "set an image's white to 1, or scale an array" : "lower its scale"};
  if (source.type == "grating") return {level("mean") * (1 + level("contrast")), "lower its mean"};
  if (source.type == "flash" || source.type == "flash_train")
    return {level("background") + level("photons") / level("width"), "lower its background or photons"};
  return {level("value") + level("mean") + level("background") + std::max(level("amplitude"), 0.0), "lower its levels"};
}

}  // namespace

void check_pixel_ranges(const Network& network) {
  std::vector<const Network::Member*> checked;
  for (const Network::Member& stage : network.stages) {
    const Network::Member* source =
        stage.data().type == "display_primaries" ? source_of_pixels(network, stage) : nullptr;
    if (source == nullptr || std::ranges::count(checked, source) > 0) continue;
    checked.push_back(source);
    if (const auto [level, remedy] = brightest_of(source->data()); level > 1 + 1e-6)
      throw InputError{source->place, source->name + " gives values up to " + readable(level, 4) +
                                          ", but a display takes them from 0 to 1; " + remedy};
  }
}

}  // namespace retinasc

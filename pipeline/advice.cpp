#include "pipeline/advice.hpp"

#include "engine/text.hpp"

namespace retinasc {

std::vector<std::string> advice(const PipelineData& pipeline) {
  const Network& network = pipeline.network;
  const LightPaths light{network};
  std::vector<std::string> warnings;
  for (std::size_t index = 0; index < network.stages.size(); ++index) {
    const Network::Member& stage = network.stages[index];
    const std::size_t negative = stage.data().negative_samples;
    if (negative > 0 && light.from_output(index) && network.output_unit({index, 0}).same_dimension("1/s"))
      warnings.push_back(stage.place.prefix(stage.name + " has negative light in " + std::to_string(negative) +
                                            " of its samples; floor: 0 would raise them to 0"));
  }
  const Options& options = pipeline.options;
  if (options.timing == Timing::clocked && to_ticks(options.sample) % to_ticks(options.step) != 0)
    warnings.push_back(pipeline.interface.place.prefix(
        "sample (" + readable(options.sample) + " s) is no multiple of step (" + readable(options.step) +
        " s), so a sample between clock edges shows the edge before it; change one, or use timing: event"));
  return warnings;
}

}  // namespace retinasc

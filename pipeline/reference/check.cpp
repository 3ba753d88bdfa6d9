#include "pipeline/reference/check.hpp"

#include "pipeline/loader/pipeline_data.hpp"
#include "support/text/escape.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// A line for each mosaic with a scale, under the name of the stage that makes it or first knows that scale.
std::string scaled_mosaics(const Network& network) {
  std::string lines;
  for (const Network::Member& stage : network.stages) {
    const auto is_alike = [&](const std::optional<Network::Link>& link) {
      return link && network.stages[link->from.stage].scale && network.stages[link->from.stage].shape == stage.shape;
    };
    if (stage.scale && std::ranges::none_of(stage.links, is_alike))
      lines += printable(stage.name) + " is " + stage.shape.text() + ", over " + stage.scale->text(stage.shape) + ".\n";
  }
  return lines;
}

}  // namespace

std::string check_and_summarise(const Pipeline& pipeline, const std::string& file) {
  const Interface& ports = pipeline.data().interface;
  const bool is_stage = !ports.inputs.empty() || (!ports.outputs.empty() && pipeline.duration() == 0);
  if (!is_stage) pipeline.check_runnable();
  return printable(file) + " is sound" + (is_stage ? " as a stage" : "") +
         ". Stages: " + std::to_string(pipeline.data().network.stages.size()) +
         (is_stage ? "" : ". Recorded: " + join(names_of(pipeline.channels()))) + ".\n" +
         scaled_mosaics(pipeline.data().network);
}

}  // namespace retinasc

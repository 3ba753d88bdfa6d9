#include "pipeline/loader/advice.hpp"

#include "models/inference/mirror_check.hpp"
#include "models/sources/light_paths.hpp"
#include "pipeline/light/pixel_range.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// A table of measured light that is read in another unit is either calibrated by a factor on its way, or a mistake.
std::optional<std::string> relabelling_warning(const Network& network, std::size_t index) {
  const Network::Member& table = network.stages[index];
  const std::optional<Unit>& labelled = table.data().labelled_unit;
  if (!labelled || table.any_unit->same_dimension(*labelled)) return std::nullopt;
  const std::string taken = table.any_unit->text();
  const std::string problem =
      table.name + " is in " + labelled->text() + " by its header, but is read as " + taken +
      "; put a stage after it such as {type: isomerisations, receptor: NAME}, or set unit: " + taken +
      " if the numbers are meant so";
  for (const Network::Member& reader : network.stages)
    for (std::size_t port = 0; port < reader.links.size(); ++port)
      if (const auto& link = reader.links[port]; link && link->from.stage == index &&
                                                 reader.data().input(port).name == "light" &&
                                                 !table.data().parameter("scale")->given)
        throw InputError{link->place, problem};
  return table.place.prefix(problem);
}

}  // namespace

std::vector<std::string> advice(const PipelineData& pipeline) {
  const Network& network = pipeline.network;
  check_pixel_ranges(network);
  const std::vector<SignalUse> uses = signal_uses(network);
  std::vector<std::string> warnings;
  for (std::size_t index = 0; index < network.stages.size(); ++index) {
    const Network::Member& stage = network.stages[index];
    const std::size_t negative = stage.data().negative_samples;
    const double lowest = stage.data().constant(stage.data().lowest_output.value_or(0));
    if (lowest < 0 && uses[index] == SignalUse::light)
      warnings.push_back(stage.place.prefix(stage.name + " gives negative light, down to " + readable(lowest) +
                                            "; raise its mean or background"));
    if (negative > 0 && uses[index] == SignalUse::light)
      warnings.push_back(stage.place.prefix(stage.name + " has negative light in " + std::to_string(negative) +
                                            " of its samples; floor: 0 would raise them to 0"));
    if (const auto warning = relabelling_warning(network, index)) warnings.push_back(*warning);
    for (const std::string& warning : stage.data().warnings)
      if (std::ranges::count(warnings, stage.place.prefix(warning)) == 0)
        warnings.push_back(stage.place.prefix(warning));
  }
  for (std::size_t index = 0; index < network.stages.size(); ++index) {
    const Network::Member& stage = network.stages[index];
    for (std::size_t port = 0; stage.data().type == "sbml" && port < stage.links.size(); ++port) {
      if (!stage.links[port] || !stage.data().input(port).unit.open()) continue;
      const Unit sent = network.output_unit(stage.links[port]->from);
      if (const Unit taken = network.input_unit({index, port}); sent.convert(1, taken) != 1)
        warnings.push_back(stage.place.prefix(
            network.input_name({index, port}) + " has no declared unit, and takes its " + sent.text() +
            " as a number of " + taken.text() + ", like the stage's other such inputs; give their drivers one unit"));
    }
  }
  for (std::string& warning : mirror_warnings(network)) warnings.push_back(std::move(warning));
  const Options& options = pipeline.options;
  if (options.timing == Timing::clocked && to_ticks(options.sample) % to_ticks(options.step) != 0)
    warnings.push_back(pipeline.interface.place.prefix(
        "sample (" + readable(options.sample) + " s) is no multiple of step (" + readable(options.step) +
        " s), so a sample between clock edges shows the edge before it; change one, or use timing: event"));
  return warnings;
}

}  // namespace retinasc

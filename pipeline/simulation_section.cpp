#include "pipeline/simulation_section.hpp"

#include <charconv>

#include "engine/text.hpp"

namespace retinasc {
namespace {

const std::vector<std::string> timing_words{"clocked", "event"};
const std::vector<std::string> coupling_words{"joint", "registered"};
const std::vector<std::string> start_words{"steady", "dark"};

const std::vector<std::string> precision_words{"double", "single"};

std::uint64_t seed_of(const Parameter& given) {
  std::uint64_t seed = 0;
  const char* end = given.text.data() + given.text.size();
  const auto result = std::from_chars(given.text.data(), end, seed);
  return result.ec == std::errc{} && result.ptr == end ? seed : given.whole_number(within(0, 9e15));
}

void read_setting(const Parameter& given, PipelineData& pipeline) {
  Options& options = pipeline.options;
  if (given.name == "duration")
    pipeline.duration = given.number("s", time_span);
  else if (given.name == "timing")
    options.timing = static_cast<Timing>(given.choice(timing_words));
  else if (given.name == "step")
    options.step = given.number("s", step_range);
  else if (given.name == "sample")
    options.sample = given.number("s", time_span);
  else if (given.name == "coupling")
    options.coupling = static_cast<Coupling>(given.choice(coupling_words));
  else if (given.name == "start")
    options.start = static_cast<Start>(given.choice(start_words));
  else if (given.name == "tolerance")
    options.tolerance = given.number({}, tolerance_range);
  else if (given.name == "seed")
    options.seed = seed_of(given);
  else if (given.name == "precision")
    options.precision = static_cast<Precision>(given.choice(precision_words));
  else if (given.name == "threads")
    options.threads = static_cast<int>(given.whole_number(threads_range));
  else
    throw InputError{given.name_place,
                     "simulation has no key '" + given.name + "'" +
                         suggestion(given.name, {"duration", "timing", "step", "sample", "coupling", "start",
                                                 "precision", "tolerance", "seed", "threads"})};
}

}  // namespace

void read_simulation(const Parameters& section, PipelineData& pipeline) {
  for (const Network::Member& stage : pipeline.network.stages)
    pipeline.duration = std::max(pipeline.duration, std::min(stage.data().duration.value_or(0), time_span.high));
  for (const Parameter& given : section)
    if (given.text != "default") read_setting(given, pipeline);
  if (pipeline.options.sample == 0) pipeline.options.sample = pipeline.options.step;
}

std::vector<std::pair<std::string, std::string>> simulation_text(const PipelineData& pipeline) {
  const Options& options = pipeline.options;
  return {{"duration", readable(pipeline.duration, 15) + " s"},
          {"timing", timing_words[static_cast<int>(options.timing)]},
          {"step", readable(options.step, 15) + " s"},
          {"sample", readable(options.sample, 15) + " s"},
          {"coupling", coupling_words[static_cast<int>(options.coupling)]},
          {"start", start_words[static_cast<int>(options.start)]},
          {"precision", precision_words[static_cast<int>(options.precision)]},
          {"tolerance", options.tolerance > 0 ? readable(options.tolerance, 15) : "default"},
          {"seed", std::to_string(options.seed)}};
}

}  // namespace retinasc

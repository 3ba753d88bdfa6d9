#include "cli/commands.hpp"

#include <iostream>

#include "cli/arguments.hpp"
#include "cli/terminal.hpp"
#include "engine/text.hpp"
#include "pipeline/describe.hpp"
#include "pipeline/output/html_page.hpp"
#include "pipeline/output/output_file.hpp"
#include "pipeline/output/sinks.hpp"
#include "pipeline/output/wiring.hpp"
#include "pipeline/pipeline_data.hpp"

namespace retinasc::cli {
namespace {

std::string wiring_page(const Overview& overview) {
  HtmlPage page{overview.title};
  page.svg(wiring_svg(overview));
  return page.html();
}

}  // namespace

void run(const PipelineArguments& arguments) {
  const Pipeline pipeline = load(arguments);
  pipeline.check_runnable();
  const Overview overview = overview_of(pipeline);
  std::vector<std::unique_ptr<Sink>> outputs;
  for (const std::string& path : arguments.outputs) outputs.push_back(open_output(path, overview));
  if (outputs.empty())
    outputs.push_back(stdout_is_terminal() ? terminal_summary(overview, terminal_columns(), std::cout)
                                           : csv_to_stdout(overview));

  std::vector<Sink*> sinks;
  sinks.reserve(outputs.size());
  for (const auto& output : outputs) sinks.push_back(output.get());
  ProgressBar bar;
  pipeline.run(sinks, [&](double done) { bar.show(done); });
}

void check(const PipelineArguments& arguments) {
  const Pipeline pipeline = load(arguments);
  const Interface& file = pipeline.data().interface;
  const bool is_stage = !file.inputs.empty() || (!file.outputs.empty() && pipeline.duration() == 0);
  if (!is_stage) pipeline.check_runnable();
  print(arguments.file + " is sound" + (is_stage ? " as a stage" : "") +
        ". Stages: " + std::to_string(pipeline.data().network.stages.size()) +
        (is_stage ? "" : ". Recorded: " + join(names_of(pipeline.channels()))) + ".\n");
}

void graph(const PipelineArguments& arguments) {
  const Overview overview = overview_of(load(arguments));
  if (arguments.outputs.empty()) print(stdout_is_terminal() ? wiring_text(overview) : wiring_dot(overview));
  write_outputs(arguments.outputs, {{".svg", [&] { return wiring_svg(overview); }},
                                    {".html", [&] { return wiring_page(overview); }},
                                    {".dot", [&] { return wiring_dot(overview); }},
                                    {".txt", [&] { return wiring_text(overview); }}});
}

void list(bool markdown) { print(markdown ? stage_reference({}) : list_types({})); }

void describe(const std::string& type) { print(describe_type({}, type)); }

}  // namespace retinasc::cli

#include <iostream>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "pipeline/output/sinks.hpp"

namespace retinasc::cli {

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

}  // namespace retinasc::cli

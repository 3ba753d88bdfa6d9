#include <iostream>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "pipeline/output/sinks.hpp"
#include "pipeline/sink_filter.hpp"

namespace retinasc::cli {

void run(const PipelineArguments& arguments) {
  const Pipeline asked = load(arguments);
  // A film shows the input beside what is recorded. The other outputs hold only what was asked for.
  const auto is_film = [](const std::filesystem::path& path) {
    return lower_case(path.extension().string()) == ".mp4";
  };
  const Pipeline pipeline =
      std::any_of(arguments.outputs.begin(), arguments.outputs.end(), is_film) ? asked.with_input_frames() : asked;
  const std::size_t added = pipeline.channels().size() - asked.channels().size();
  const Overview overview = overview_of(asked);
  std::vector<std::unique_ptr<Sink>> outputs;
  for (const std::string& path : arguments.outputs)
    outputs.push_back(is_film(path) ? open_output(path, overview_of(pipeline))
                                    : without_first_mosaics(added, open_output(path, overview)));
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

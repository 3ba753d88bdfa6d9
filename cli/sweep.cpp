#include <algorithm>
#include <iostream>
#include <retinasc/studies/sweep.hpp>

#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "studies/sweep/grid.hpp"
#include "support/text/escape.hpp"
#include "support/text/text.hpp"

namespace retinasc::cli {
namespace {

/// From VALUE or PORT=VALUE.
Parameter threshold_argument(const std::string& argument) {
  const Place place{"--threshold " + argument};
  const std::size_t equals = argument.find('=');
  if (equals == std::string::npos) return {"", argument, place, place};
  return {std::string{trim(argument.substr(0, equals))}, std::string{trim(argument.substr(equals + 1))}, place, place};
}

}  // namespace

void sweep(const SweepArguments& arguments) {
  std::vector<SweepAxis> axes(arguments.axes.size());
  std::transform(arguments.axes.begin(), arguments.axes.end(), axes.begin(), SweepAxis::parse);
  const std::size_t trials = Parameter{"--trials", arguments.trials}.whole_number(trials_range);
  const SpikeWindow window = SpikeWindow::parse(arguments.spike_window, {"--spike-window " + arguments.spike_window});
  const Sweep study{load(arguments), axes, trials, window};

  ProgressBar bar;
  SweepOptions options{.progress = [&](double done) { bar.show(done); },
                       .warn = [](const std::string& message) { std::cerr << printable(message) << '\n'; }};
  if (arguments.workers)
    options.workers = static_cast<int>(Parameter{"--workers", *arguments.workers}.whole_number(threads_range));
  for (const std::string& threshold : arguments.thresholds) options.thresholds.push_back(threshold_argument(threshold));

  const std::size_t failed = study.write({arguments.outputs.begin(), arguments.outputs.end()}, options);
  if (failed > 0)
    throw RunError{std::to_string(failed) + " of " + std::to_string(study.size()) +
                   " runs failed; the output marks them, and holds the rest"};
}

}  // namespace retinasc::cli

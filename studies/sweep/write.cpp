#include <algorithm>
#include <cmath>

#include "formats/registry/file_formats.hpp"
#include "pipeline/loader/input_files.hpp"
#include "studies/sweep/checkpoint.hpp"
#include "studies/sweep/fingerprint.hpp"
#include "studies/sweep/outputs.hpp"
#include "studies/sweep/workers.hpp"
#include "support/text/escape.hpp"

namespace retinasc {
namespace {

using SweepOutputs = std::vector<std::unique_ptr<SweepOutput>>;

constexpr std::size_t most_failures_listed = 20;

struct SweepWriter {
  std::string_view name;  ///< of its format
  decltype(sweep_csv)* open;
};

constexpr std::array sweep_writers{SweepWriter{"CSV", sweep_csv}, SweepWriter{"HDF5", sweep_hdf5},
                                   SweepWriter{"SVG", sweep_svg}, SweepWriter{"HTML", sweep_html}};

std::vector<std::filesystem::path> inputs_of(const SweepGrid& grid) {
  std::vector<std::filesystem::path> inputs = files_behind(grid.files);
  std::ranges::copy(input_files(grid.pipeline.data()), std::back_inserter(inputs));
  return inputs;
}

SweepOutputs open_sweep_outputs(OutputFiles& files, const std::vector<std::filesystem::path>& paths,
                                const SweepGrid& grid, const Thresholds& thresholds) {
  SweepOutputs outputs;
  for (const std::filesystem::path& path : paths) {
    const SweepWriter& writer = writer_of(output_format("sweep", path), sweep_writers);
    outputs.push_back(writer.open(files.open(path), grid, thresholds));
  }
  if (outputs.empty()) outputs.push_back(sweep_csv(files.open_standard_output(), grid, thresholds));
  return outputs;
}

bool any_needs_traces(const SweepOutputs& outputs, const SweepOptions& options, std::size_t index) {
  return options.keep_traces ||
         std::any_of(outputs.begin(), outputs.end(), [&](const auto& output) { return output->needs_traces(index); });
}

bool has_every_measure(const SweepRun& run, const std::vector<Channel>& channels) {
  return std::ranges::equal(run.measures, channels, [](const Measures& measures, const Channel& channel) {
    return !channel.has_spikes || !std::isnan(measures.spike_count);
  });
}

/// A checkpoint holds only the traces that were needed when it was written, and one from an earlier release has no
/// measures of spikes. Runs that lack something are done again.
Checkpoint open_checkpoint(OutputFiles& files, const std::filesystem::path& first_output, const SweepGrid& grid,
                           const std::function<bool(std::size_t)>& needs_traces, const WarningHandler& warn) {
  const std::filesystem::path path = first_output.string() + ".checkpoint";
  files.claim(path);
  const auto serves = [&grid, needs_traces](const SweepRun& run) {
    const std::vector<Channel>& channels = grid.pipeline.channels();
    if (run.index >= grid.runs()) return false;
    return !run.error.empty() ||
           (has_every_measure(run, channels) && (run.traces.size() == channels.size() || !needs_traces(run.index)));
  };
  return {path, fingerprint_of(grid), serves, warn};
}

SweepFailures fill_outputs(const SweepOutputs& outputs, const Checkpoint& checkpoint, const SweepGrid& grid,
                           const Thresholds& thresholds, const SweepOptions::Receiver& replay) {
  SweepFailures failures;
  PointSummary summary;
  for (const auto& output : outputs) output->begin(checkpoint.most_samples());
  checkpoint.replay([&](const SweepRun& run) {
    if (!run.error.empty() && ++failures.count <= most_failures_listed)
      failures.first.push_back(printable(grid.name_of_run(run.index) + ": " + run.error));
    for (const auto& output : outputs) output->add_run(run);
    if (replay) replay(run);
    summary.add(run, thresholds);
    if ((run.index + 1) % grid.trials != 0) return;
    for (const auto& output : outputs) output->add_point(summary);
    summary = {.point = summary.point + 1};
  });
  for (const auto& output : outputs) output->finish(failures);
  return failures;
}

}  // namespace

std::size_t Sweep::write(const std::vector<std::filesystem::path>& outputs, const SweepOptions& options) const {
  const WarningHandler warn = options.warn ? options.warn : [](const std::string&) {};
  const Thresholds thresholds = thresholds_of(grid_->pipeline.channels(), options.thresholds);
  OutputFiles files{inputs_of(*grid_)};
  const SweepOutputs writers = open_sweep_outputs(files, outputs, *grid_, thresholds);
  const auto needs_traces = [&](std::size_t index) { return any_needs_traces(writers, options, index); };
  Checkpoint checkpoint =
      outputs.empty() ? Checkpoint{} : open_checkpoint(files, outputs[0], *grid_, needs_traces, warn);
  if (checkpoint.size() > 0)
    warn("resuming with " + std::to_string(checkpoint.size()) + " of " + std::to_string(size()) + " runs done");

  run_in_workers({.sweep = *this,
                  .lanes = lanes_.get(),
                  .is_done = [&](std::size_t index) { return checkpoint.has(index); },
                  .needs_traces = needs_traces,
                  .receive = [&](const SweepRun& done) { checkpoint.add(done); }},
                 options);

  const SweepFailures failures = fill_outputs(writers, checkpoint, *grid_, thresholds, options.replay);
  files.commit();
  checkpoint.remove();
  for (const std::string& failure : failures.first) warn(failure);
  return failures.count;
}

}  // namespace retinasc

#include <algorithm>

#include "pipeline/output/escape.hpp"
#include "pipeline/output/output_file.hpp"
#include "pipeline/output/sinks.hpp"
#include "studies/sweep/checkpoint.hpp"
#include "studies/sweep/fingerprint.hpp"
#include "studies/sweep/outputs.hpp"
#include "studies/sweep/record.hpp"
#include "studies/sweep/workers.hpp"

namespace retinasc {
namespace {

using SweepOutputs = std::vector<std::unique_ptr<SweepOutput>>;

constexpr std::size_t most_failures_listed = 20;

struct SweepFormat {
  std::string_view name;
  decltype(sweep_csv)* open;
};

constexpr std::array sweep_formats{SweepFormat{".csv", sweep_csv}, SweepFormat{".h5", sweep_hdf5},
                                   SweepFormat{".hdf5", sweep_hdf5}, SweepFormat{".svg", sweep_svg},
                                   SweepFormat{".html", sweep_html}};

SweepOutputs open_sweep_outputs(const std::vector<std::filesystem::path>& paths, const SweepGrid& grid,
                                const Thresholds& thresholds) {
  SweepOutputs outputs;
  for (const std::filesystem::path& path : paths) {
    refuse_to_overwrite(path, grid.files);
    outputs.push_back(format_of(path, sweep_formats).open(path, grid, thresholds));
  }
  if (outputs.empty()) outputs.push_back(sweep_csv({}, grid, thresholds));
  return outputs;
}

bool any_needs_traces(const SweepOutputs& outputs, const SweepOptions& options, std::size_t index) {
  return options.keep_traces ||
         std::any_of(outputs.begin(), outputs.end(), [&](const auto& output) { return output->needs_traces(index); });
}

Checkpoint open_checkpoint(const std::vector<std::filesystem::path>& paths, const SweepGrid& grid,
                           const SweepOutputs& outputs, const SweepOptions& options, const WarningHandler& warn) {
  if (paths.empty()) return {};
  // It holds only the traces that the outputs need, so it cannot serve outputs that need others.
  std::uint64_t fingerprint = fingerprint_of(grid);
  for (std::size_t index = 0; index < grid.runs(); ++index)
    if (any_needs_traces(outputs, options, index)) fingerprint = sweep_checksum("traces", fingerprint ^ index);
  return {paths[0].string() + ".checkpoint", fingerprint, warn};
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
  const SweepOutputs files = open_sweep_outputs(outputs, *grid_, thresholds);
  Checkpoint checkpoint = open_checkpoint(outputs, *grid_, files, options, warn);
  if (checkpoint.size() > 0)
    warn("resuming with " + std::to_string(checkpoint.size()) + " of " + std::to_string(size()) + " runs done");

  const auto run_for_outputs = [&](std::size_t index) {
    SweepRun done = run(index);
    if (!any_needs_traces(files, options, index)) done.traces.clear();
    return done;
  };
  run_in_workers({.runs = size(),
                  .is_done = [&](std::size_t index) { return checkpoint.has(index); },
                  .run = run_for_outputs,
                  .receive = [&](const SweepRun& done) { checkpoint.add(done); }},
                 options);

  const SweepFailures failures = fill_outputs(files, checkpoint, *grid_, thresholds, options.replay);
  checkpoint.remove();
  for (const std::string& failure : failures.first) warn(failure);
  return failures.count;
}

}  // namespace retinasc

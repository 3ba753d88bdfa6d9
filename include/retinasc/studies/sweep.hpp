#pragma once

#include <limits>
#include <retinasc/pipeline/pipeline.hpp>
#include <span>
#include <string>
#include <vector>

namespace retinasc {

struct SweepGrid;
class SweepLanes;

/// A path of `--set`, and the values that it takes in turn.
struct SweepAxis {
  std::string path;
  std::vector<std::string> values;
  /// Where it was written. If that is a line of a file, paths among the values are relative to the file.
  Place place;

  /// Reads `PATH=20,30,40`, `PATH=log:1:1e5:20` or `PATH=lin:0:10 ms:5`. Throws InputError.
  static SweepAxis parse(std::string_view text);
};

/// The times in which a sweep measures spikes, in s: from `begin` on, and before `end`.
struct SpikeWindow {
  double begin = 0;
  double end = std::numeric_limits<double>::infinity();

  /// Reads `FROM:TO`, such as `100 ms:0.5`, of which either may be left out. Throws InputError, at `place`.
  static SpikeWindow parse(std::string_view text, const Place& place = {});

  bool operator==(const SpikeWindow&) const = default;
};

/// The shape of one trace, and its spikes.
struct Measures {
  double peak = 0;          ///< the largest departure from the first value, with its sign
  double time_to_peak = 0;  ///< s from the start; NaN if the trace is flat
  double half_width = 0;    ///< s between the crossings of half the peak on either side of it; NaN if one is missing
  double final_value = 0;

  // Of the spikes in the window, ON and OFF alike; NaN for a channel that counts none.
  double spike_count = std::numeric_limits<double>::quiet_NaN();  ///< of a mosaic, the mean over its cells
  /// In s from the window's beginning, as the mean over the cells that spiked; NaN if none did.
  double first_latency = std::numeric_limits<double>::quiet_NaN();
  double spiked = std::numeric_limits<double>::quiet_NaN();  ///< the share of the cells that did
};

/// One trial at one point of a sweep.
struct SweepRun {
  std::size_t index = 0;
  std::string error;                        ///< empty unless it failed, and then it has no measures or traces
  double sample = 0;                        ///< s between the values of a trace, which starts at 0
  std::vector<Measures> measures;           ///< for each channel
  std::vector<std::vector<double>> traces;  ///< for each channel; of a mosaic, its mean
};

struct SweepOptions {
  using Receiver = std::function<void(const SweepRun&)>;

  /// How many processes are forked; 0 means one for each core. No result depends on it. No other thread of the caller
  /// may be running a pipeline meanwhile.
  int workers = 0;
  /// For `write`: the size of peak that counts as detected, named after its channel, or with no name for all channels.
  Parameters thresholds;
  /// Called at least ten times a second while the runs go on. It may throw to stop them.
  Pipeline::Progress progress;
  /// For `write`: hears of the checkpoint, and of the first runs that failed.
  WarningHandler warn;
  /// Takes the place of the forked workers, for runs on other machines. It gets the numbers of the runs to do, and
  /// must hand each result of `Sweep::run` to its second argument, in any order, before it returns.
  std::function<void(std::span<const std::size_t>, const Receiver&)> dispatch;
  /// For `write`: also gets every run, in order, once all are done. Its traces may be missing unless `keep_traces`.
  Receiver replay;
  bool keep_traces = false;
};

/// A pipeline over a grid of values, with `trials` seeds at each point: its own, the next, and so on.
///
/// The runs are numbered from 0, with the trial changing fastest, and then the last axis.
class Sweep {
 public:
  /// Throws InputError for more than ten million runs, an axis whose values the pipeline does not take, or a `window`
  /// that does not fit it.
  Sweep(const Pipeline& pipeline, const std::vector<SweepAxis>& axes, std::size_t trials = 1,
        const SpikeWindow& window = {});

  /// The number of runs.
  std::size_t size() const;

  /// Does one run, in this process. Its failure is in the result. Throws InputError unless `index` is below `size()`.
  SweepRun run(std::size_t index) const;
  /// The same for several, which it hands over in their order. That is much quicker where they can share vectors.
  void run_some(std::span<const std::size_t> indices, const SweepOptions::Receiver& receive) const;
  /// How many runs share a vector, and so take hardly longer than one. It may compile the sweep's kernel.
  std::size_t runs_at_once() const;

  /// Does every run in worker processes, and hands each over as it ends, in no fixed order.
  void run_all(const std::function<void(const SweepRun&)>& receive, const SweepOptions& options = {}) const;

  /// Does every run, and writes files as `retinasc sweep -o` does or, given none, CSV to stdout. If it is stopped, the
  /// same call resumes from a checkpoint beside the first output. Returns the number of runs that failed. Throws
  /// InputError before the first run, or RunError.
  std::size_t write(const std::vector<std::filesystem::path>& outputs, const SweepOptions& options = {}) const;

  // For the library's own use.
  const SweepGrid& grid() const { return *grid_; }

 private:
  std::shared_ptr<const SweepGrid> grid_;
  std::shared_ptr<SweepLanes> lanes_;  ///< null unless its runs can share vectors
};

}  // namespace retinasc

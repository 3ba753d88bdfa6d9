#pragma once

#include <mutex>

#include "engine/batch/batch.hpp"
#include "pipeline/loader/variables.hpp"
#include "studies/sweep/grid.hpp"

namespace retinasc {

/// Whether the clock only costs time: it drives no register or foreign module, and every sample is on an edge.
bool is_same_without_clock(const PipelineData& pipeline);

/// The runs of a sweep as a Batch, with its axes as the variables. Whether a sweep has one, and whether that is
/// compiled, follows from the whole sweep, and so is the same for every worker and after a resume.
class SweepLanes {
 public:
  /// Null for a small sweep, or if an axis or the pipeline is not for lanes. The grid must outlive it.
  static std::unique_ptr<SweepLanes> of(const SweepGrid& grid);

  /// Compiles, once, if that repays. Returns why it could not, or nothing.
  const std::string& prepare();

  /// How many runs are best done together.
  std::size_t runs_at_once();

  /// The traces of some runs, of which there are no more than that. A run with none must be loaded and run alone.
  std::vector<std::optional<RunTraces>> run(std::span<const std::size_t> indices);

  /// An axis, with the number of each of its values: that of a variable, or a seed.
  struct Axis {
    std::optional<std::size_t> variable;
    std::vector<double> numbers;
    /// Between the values that were loaded. Past those, a model's builder may have objections that no range tells of.
    Range tried;
  };

  SweepLanes(const SweepGrid& grid, std::vector<Axis> axes, PipelineVariables variables, std::unique_ptr<Batch> batch)
      : grid_{grid}, axes_{std::move(axes)}, variables_{std::move(variables)}, batch_{std::move(batch)} {}

 private:
  bool add(std::size_t index);

  const SweepGrid& grid_;
  std::vector<Axis> axes_;
  PipelineVariables variables_;
  std::unique_ptr<Batch> batch_;  ///< null if it needed compiling, and that failed
  std::mutex mutex_;
  std::optional<std::string> problem_;  ///< once it is prepared
};

}  // namespace retinasc

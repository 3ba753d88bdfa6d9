#pragma once

#include <filesystem>
#include <optional>
#include <retinasc/pipeline/pipeline.hpp>
#include <string>
#include <vector>

namespace retinasc {

/// What to fit, and to what.
struct FitRequest {
  struct Match {
    std::string port;            ///< an output, at any depth
    std::string column;          ///< a name, or a number from 1
    std::vector<double> values;  ///< of a recording in memory, which has no columns: one for each of its times
    std::string unit;            ///< of those; if empty, the port's
  };
  /// A table of values against time. A `file` source that reads the first recording reads each in turn.
  struct Data {
    std::filesystem::path file;
    std::vector<Match> matches;
    Parameters overrides;  ///< for this recording alone, such as the strength of its flash
    /// `time_column`, `time_unit`, `rate` and `decimal`. The default is those of a `file` source that reads it.
    Parameters table;
    /// In s, of a recording in memory. Then nothing is read, and `file` is only its name in messages.
    std::vector<double> time;
    /// Runs in place of the shared pipeline: the same one, loaded with this recording's own GivenSources.
    std::optional<Pipeline> pipeline;
    Range window;  ///< the times in s whose rows are used; the others are neither fitted nor scored
  };
  /// A value starts where the pipeline has it, and stays within its bounds and its own range.
  struct Free {
    std::string path;    ///< as for `--set`
    std::string lowest;  ///< such as `5` or `100 nM`; empty for none
    std::string highest;
  };

  std::vector<Data> recordings;
  std::vector<Free> free;
  bool offset = false;          ///< whether to fit a constant for each matched column, added to the model
  std::vector<Range> held_out;  ///< times in s, whose rows are scored and not fitted
  int most_iterations = 100;
  /// Gets the progress of each run, of which a fit makes many. It may throw anything but an Error to stop the fit.
  Pipeline::Progress progress;
  /// How many searches to make. The first is from the pipeline's values, and the others from points that its seed
  /// spreads over the bounds, or to ten times either side of a value that has none.
  int starts = 1;
};

struct FitResult {
  struct Estimate {
    std::string name;  ///< the path of a parameter, or `offset of` a trace
    std::string unit;
    double start = 0;
    double value = 0;
    /// The standard error, allowing for autocorrelated residuals. It is infinite where the data leave the value open,
    /// and NaN at a bound.
    double error = 0;
    bool exact_derivative = false;  ///< whether the model's derivative by it was exact, and not a difference
  };
  /// R², about the mean of each trace's rows of that kind. It is NaN with no such rows, or if they are all equal.
  struct Score {
    double fitted = 0;
    double held_out = 0;
  };
  /// One matched column. Each vector has a value for each of its rows within the run.
  struct Trace {
    std::string name;
    std::string unit;          ///< that of the port
    std::vector<double> time;  ///< s
    std::vector<double> recorded;
    std::vector<double> model;  ///< with the offset
    std::vector<bool> held_out;
    Score r_squared;
  };

  Pipeline pipeline;                ///< with the fitted values, as it runs for the first recording
  std::vector<Estimate> estimates;  ///< the free parameters in their order, then the offsets in that of `traces`
  std::vector<Trace> traces;
  Score r_squared;
  bool converged = false;
  std::vector<std::string> warnings;
  int starts = 1;
  int starts_at_best = 1;  ///< how many of the searches ended at this fit

  /// A pipeline file that runs from `folder`.
  std::string yaml(const std::filesystem::path& folder) const;
  /// A page with the values, the model over the data, and the residuals.
  std::string html() const;
};

/// Finds the values that bring the pipeline closest to the recordings, by bounded least squares.
///
/// Throws InputError for an unknown port, column or parameter, units that disagree, or too few rows within the run.
/// Throws RunError if the pipeline fails at its starting values.
FitResult fit(const Pipeline& pipeline, const FitRequest& request);

}  // namespace retinasc

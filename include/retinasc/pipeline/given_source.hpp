#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace retinasc {

/// An array in memory that drives a pipeline: a trace, or a movie. Loading the pipeline copies it.
///
/// It becomes a module with the output `out` and the parameter `scale`; a trace also has `floor`. With neither `times`
/// nor a `rate`, it has an entry for each `simulation.sample`. The first and last entries hold outside it. Unless the
/// pipeline has a duration, the run ends at the last entry or, for a movie with a `rate`, after it.
struct GivenSource {
  /// One of the pipeline's open `inputs`, or one of its source modules, which it replaces.
  std::string name;
  /// By time, and then as in a Frame.
  std::span<const double> values;
  /// Of a movie: time, y, x and perhaps channel. A trace needs none.
  std::vector<std::size_t> dimensions;
  std::span<const double> times;  ///< s; they never decrease
  std::optional<double> rate;     ///< Hz
  std::string unit;               ///< if empty, that of what it is wired to
  bool linear = false;            ///< whether a trace's values are joined by lines, or held
};

using GivenSources = std::vector<GivenSource>;

}  // namespace retinasc

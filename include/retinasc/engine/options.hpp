#pragma once

#include <cstdint>
#include <retinasc/engine/parameters.hpp>

namespace retinasc {

enum class Timing {
  clocked,  ///< A clock drives the stages, and outputs change on its edges.
  event,    ///< No clock: the stages wake only when something happens or a reader is due a value.
};

enum class Coupling {
  joint,       ///< Wired stages are integrated as one system.
  registered,  ///< Every connection is a register, and each stage integrates alone.
};

enum class Start {
  steady,  ///< The steady state under the light before time 0.
  dark,    ///< The steady state in no light.
};

enum class Precision { double_precision, single_precision };

/// A clock needs a nanosecond for each half of its period.
inline constexpr Range step_range{.low = 2e-9, .high = 1e6, .whole_nanoseconds = true};
inline constexpr Range threads_range = within(1, 1024);
inline constexpr Range tolerance_range = within(1e-14, 0.1);

/// How a simulation is timed and solved. Times are in seconds.
struct Options {
  Timing timing = Timing::clocked;
  /// The clock period. In event timing, how often a foreign reader gets a new value.
  double step = 1e-3;
  /// How often every signal is brought up to date in event timing, and a pipeline is recorded. 0 means `step`.
  double sample = 0;
  Coupling coupling = Coupling::joint;
  Start start = Start::steady;
  /// The solver's relative tolerance. 0 means 1e-9 for single cells, and for mosaics 1e-6, or 5e-5 in single precision.
  double tolerance = 0;
  std::uint64_t seed = 1;
  /// Of the cells of a mosaic. Single cells are always solved in double precision.
  Precision precision = Precision::double_precision;
  /// How many work on a mosaic; 0 means one for each core. No result depends on it.
  int threads = 0;
};

}  // namespace retinasc

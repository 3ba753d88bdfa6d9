#pragma once

#include <array>
#include <limits>
#include <optional>
#include <retinasc/studies/sweep.hpp>

namespace retinasc {

inline constexpr double no_measure = std::numeric_limits<double>::quiet_NaN();

/// Of a trace with at least one value, and `sample` seconds between them.
Measures measure_trace(std::span<const double> trace, double sample);

/// The time of a trace's value, exactly as a run gives it.
double time_of_sample(std::size_t place, double sample);

struct MeasureKind {
  const char* name;   ///< in tables
  const char* label;  ///< in plots
  double Measures::*value;
  const char* own_unit;  ///< null for that of the channel

  std::string unit(const Channel& channel) const { return own_unit != nullptr ? own_unit : channel.unit; }
};

inline constexpr std::array measure_kinds{
    MeasureKind{"peak", "peak", &Measures::peak, nullptr},
    MeasureKind{"time_to_peak", "time to peak", &Measures::time_to_peak, "s"},
    MeasureKind{"half_width", "half-width", &Measures::half_width, "s"},
    MeasureKind{"final", "final value", &Measures::final_value, nullptr},
    MeasureKind{"spike_count", "spike count", &Measures::spike_count, "1"},
    MeasureKind{"first_latency", "first latency", &Measures::first_latency, "s"},
    MeasureKind{"spiked", "share that spiked", &Measures::spiked, "1"},
};

/// The first so many kinds are of any trace, and the rest of spikes.
inline constexpr std::size_t trace_measure_count = 4;

/// Those of a channel with or without spikes.
inline std::span<const MeasureKind> measure_kinds_for(bool has_spikes) {
  return std::span{measure_kinds}.first(has_spikes ? measure_kinds.size() : trace_measure_count);
}

/// The mean and the sample SD by Welford's method, of the values that are not NaN.
class TrialStatistic {
 public:
  void add(double value);
  double mean() const { return count_ > 0 ? mean_ : no_measure; }
  double sd() const;

 private:
  double count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

/// For each channel, the size of peak that counts as detected, if it has one.
using Thresholds = std::vector<std::optional<double>>;

/// Throws InputError.
Thresholds thresholds_of(const std::vector<Channel>& channels, const Parameters& given);

/// A number that each run gives for a channel, under its name in HDF5 and in Python.
struct RunMeasure {
  std::string name;  ///< such as `cell.current.peak`
  std::string unit;
  std::size_t channel;
  double Measures::*value;
  std::optional<double> threshold;  ///< With one, the measure is 1 if the peak was detected, and otherwise 0.

  /// NaN if the run failed.
  double of(const SweepRun& run) const;
};

/// The `measure_kinds_for` one of the channels, and then `detected` if it has a threshold.
std::vector<RunMeasure> run_measures(const std::vector<Channel>& channels, std::size_t channel,
                                     std::optional<double> threshold);

/// The trials at one point.
struct PointSummary {
  struct OfChannel {
    std::array<TrialStatistic, measure_kinds.size()> measures;
    std::size_t detections = 0;
  };

  void add(const SweepRun& run, const Thresholds& thresholds);
  /// The share of the trials that succeeded.
  double detected(std::size_t channel) const;

  std::size_t point = 0;
  std::vector<OfChannel> channels;
  std::size_t succeeded = 0;
  std::string error;  ///< of the first trial that failed
};

}  // namespace retinasc

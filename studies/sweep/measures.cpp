#include "studies/sweep/measures.hpp"

#include <cmath>
#include <tuple>

#include "engine/model/ticks.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// How many samples from the peak, in the direction of `step`, the trace first falls to half of it.
double samples_to_half(std::span<const double> trace, std::ptrdiff_t top, std::ptrdiff_t step) {
  const auto share = [&](std::ptrdiff_t i) { return (trace[i] - trace[0]) / (trace[top] - trace[0]); };
  for (std::ptrdiff_t i = top + step; i >= 0 && i < std::ssize(trace); i += step)
    if (share(i) <= 0.5)
      return static_cast<double>(std::abs(i - top)) - (0.5 - share(i)) / (share(i - step) - share(i));
  return no_measure;
}

bool is_detected(const Measures& measures, double threshold) { return std::abs(measures.peak) >= threshold; }

}  // namespace

double time_of_sample(std::size_t place, double sample) {
  return to_seconds(static_cast<Ticks>(place) * to_ticks(sample));
}

Measures measure_trace(std::span<const double> trace, double sample) {
  std::ptrdiff_t top = 0;
  double largest = 0;
  for (std::ptrdiff_t i = 1; i < std::ssize(trace); ++i)
    if (const double departure = std::abs(trace[i] - trace[0]); departure > largest)
      std::tie(top, largest) = std::pair{i, departure};
  if (top == 0) return {0, no_measure, no_measure, trace.back()};
  return {trace[top] - trace[0], time_of_sample(top, sample),
          (samples_to_half(trace, top, -1) + samples_to_half(trace, top, 1)) * sample, trace.back()};
}

void TrialStatistic::add(double value) {
  if (std::isnan(value)) return;
  const double departure = value - mean_;
  mean_ += departure / ++count_;
  squares_ += departure * (value - mean_);
}

double TrialStatistic::sd() const { return count_ > 1 ? std::sqrt(squares_ / (count_ - 1)) : no_measure; }

Thresholds thresholds_of(const std::vector<Channel>& channels, const Parameters& given) {
  Thresholds thresholds(channels.size());
  for (const Parameter& threshold : given) {
    if (!threshold.name.empty() && find_named(channels, threshold.name) == nullptr)
      throw InputError{threshold.place,
                       "'" + threshold.name + "' is not recorded" + suggestion(threshold.name, names_of(channels))};
    for (std::size_t i = 0; i < channels.size(); ++i)
      if (threshold.name.empty() || threshold.name == channels[i].name)
        thresholds[i] = Parameter{"the threshold of " + channels[i].name, threshold.text, {}, threshold.place}.number(
            Unit{channels[i].unit}, positive);
  }
  return thresholds;
}

double RunMeasure::of(const SweepRun& run) const {
  if (!run.error.empty()) return no_measure;
  const Measures& measures = run.measures[channel];
  return threshold ? static_cast<double>(is_detected(measures, *threshold)) : measures.*value;
}

std::vector<RunMeasure> run_measures(const std::vector<Channel>& channels, std::size_t channel,
                                     std::optional<double> threshold) {
  const std::string prefix = channels[channel].name + '.';
  std::vector<RunMeasure> measures;
  measures.reserve(measure_kinds.size() + 1);
  for (const MeasureKind& kind : measure_kinds_for(channels[channel].has_spikes))
    measures.push_back({prefix + kind.name, kind.unit(channels[channel]), channel, kind.value});
  if (threshold) measures.push_back({prefix + "detected", "1", channel, &Measures::peak, threshold});
  return measures;
}

void PointSummary::add(const SweepRun& run, const Thresholds& thresholds) {
  channels.resize(thresholds.size());
  if (error.empty()) error = run.error;
  if (!run.error.empty()) return;
  ++succeeded;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    for (std::size_t kind = 0; kind < measure_kinds.size(); ++kind)
      channels[i].measures[kind].add(run.measures[i].*measure_kinds[kind].value);
    if (thresholds[i] && is_detected(run.measures[i], *thresholds[i])) ++channels[i].detections;
  }
}

double PointSummary::detected(std::size_t channel) const {
  return static_cast<double>(channels[channel].detections) / static_cast<double>(succeeded);
}

}  // namespace retinasc

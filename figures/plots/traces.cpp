#include "figures/plots/traces.hpp"

#include <algorithm>
#include <cmath>

#include "figures/plots/appearance.hpp"
#include "figures/plots/trace_thinner.hpp"

namespace retinasc {
namespace {

class TraceSink final : public Sink {
 public:
  TraceSink(const Overview& overview, std::size_t buckets, std::size_t most_marks, TraceReceiver receive)
      : spikes_{overview, most_marks}, receive_{std::move(receive)} {
    for (const Channel& channel : overview.channels) {
      names_.push_back(trace_name(channel));
      thinners_.emplace_back(buckets);
    }
  }

  void sample(double time, std::span<const double> values) override {
    for (std::size_t i = 0; i < values.size(); ++i) thinners_[i].add(time, values[i]);
  }

  void spikes(std::span<const std::vector<Spike>> trains) override { spikes_.add(trains); }

  void finish() override {
    Traces traces;
    for (std::size_t i = 0; i < names_.size(); ++i) traces.push_back(thinners_[i].series(names_[i]));
    receive_(std::move(traces), spikes_);
  }

 private:
  std::vector<std::string> names_;
  std::vector<TraceThinner> thinners_;
  SpikeSummaries spikes_;
  TraceReceiver receive_;
};

std::string quantity_measured_in(std::string_view unit) {
  if (unit.ends_with("/s") || unit.ends_with("Hz")) return "Rate";
  if (unit.find_first_of("/* ") != std::string_view::npos) return "Value";
  if (unit.ends_with('s') || unit == "min" || unit == "h") return "Duration";
  if (unit.ends_with('M')) return "Concentration";
  if (unit.ends_with('A')) return "Current";
  if (unit.ends_with('V')) return "Voltage";
  return "Value";
}

double magnitude_of(const Figure::Series& series) {
  double most = 0;
  for (const double value : series.y) most = std::max(most, std::abs(value));
  return most;
}

/// What a panel holds. Plain numbers, such as odds and a count of molecules, share one only if their sizes are alike.
struct PanelContent {
  std::string unit;
  double least = HUGE_VAL;  ///< of the magnitudes of its traces that are not 0
  double most = 0;

  /// Returns whether the trace belongs here, and if so counts it in.
  bool admit(const std::string& its_unit, double magnitude) {
    constexpr double widest_ratio = 30;
    if (its_unit != unit) return false;
    if (unit != "1" || magnitude == 0) return true;
    if (std::max(most, magnitude) > widest_ratio * std::min(least, magnitude)) return false;
    least = std::min(least, magnitude);
    most = std::max(most, magnitude);
    return true;
  }
};

}  // namespace

std::unique_ptr<Sink> trace_sink(const Overview& overview, std::size_t buckets, std::size_t most_marks,
                                 TraceReceiver receive) {
  return std::make_unique<TraceSink>(overview, buckets, most_marks, std::move(receive));
}

Figure time_figure(std::string title, const std::vector<Channel>& channels, Traces traces) {
  Figure figure{.title = std::move(title), .x = {"Time", "s"}};
  std::vector<PanelContent> contents;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const std::string& unit = channels[i].unit;
    const double magnitude = magnitude_of(traces[i]);
    for (std::size_t panel = 0;; ++panel) {
      if (panel == contents.size()) {
        contents.push_back({unit});
        figure.panels.push_back({.y = {quantity_measured_in(unit), unit}});
      }
      if (!contents[panel].admit(unit, magnitude)) continue;
      figure.panels[panel].series.push_back(std::move(traces[i]));
      break;
    }
  }
  return figure;
}

}  // namespace retinasc

#include "pipeline/output/traces.hpp"

#include <map>

#include "pipeline/output/appearance.hpp"
#include "pipeline/output/trace_thinner.hpp"

namespace retinasc {
namespace {

class TraceSink final : public Sink {
 public:
  TraceSink(const std::vector<Channel>& channels, std::size_t buckets, std::function<void(Traces)> receive)
      : receive_{std::move(receive)} {
    for (const Channel& channel : channels) {
      names_.push_back(trace_name(channel));
      thinners_.emplace_back(buckets);
    }
  }

  void sample(double time, std::span<const double> values) override {
    for (std::size_t i = 0; i < values.size(); ++i) thinners_[i].add(time, values[i]);
  }

  void finish() override {
    Traces traces;
    for (std::size_t i = 0; i < names_.size(); ++i) traces.push_back(thinners_[i].series(names_[i]));
    receive_(std::move(traces));
  }

 private:
  std::vector<std::string> names_;
  std::vector<TraceThinner> thinners_;
  std::function<void(Traces)> receive_;
};

std::string quantity_measured_in(std::string_view unit) {
  if (unit.ends_with("/s")) return "Rate";
  if (unit.find_first_of("/* ") != std::string_view::npos) return "Value";
  if (unit.ends_with('M')) return "Concentration";
  if (unit.ends_with('A')) return "Current";
  if (unit.ends_with('V')) return "Voltage";
  return "Value";
}

}  // namespace

std::unique_ptr<Sink> trace_sink(const std::vector<Channel>& channels, std::size_t buckets,
                                 std::function<void(Traces)> receive) {
  return std::make_unique<TraceSink>(channels, buckets, std::move(receive));
}

Figure time_figure(std::string title, const std::vector<Channel>& channels, Traces traces) {
  Figure figure{.title = std::move(title), .x = {"Time", "s"}};
  std::map<std::string, std::size_t> panel_of_unit;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const std::string& unit = channels[i].unit;
    const auto [entry, is_new] = panel_of_unit.emplace(unit, figure.panels.size());
    if (is_new) figure.panels.push_back({.y = {quantity_measured_in(unit), unit}});
    figure.panels[entry->second].series.push_back(std::move(traces[i]));
  }
  return figure;
}

}  // namespace retinasc

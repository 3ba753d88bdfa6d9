#include <algorithm>
#include <cmath>

#include "figures/plots/appearance.hpp"
#include "studies/sweep/outputs.hpp"
#include "support/text/escape.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

std::string measure_field(double value) { return std::isnan(value) ? "" : Parameter{"", value}.text; }

/// A row for each point and channel.
class SweepCsv final : public SweepOutput {
 public:
  SweepCsv(OutputFile& file, const SweepGrid& grid, const Thresholds& thresholds)
      : file_{file},
        grid_{grid},
        thresholds_{thresholds},
        kinds_{measure_kinds_for(std::ranges::any_of(grid.pipeline.channels(), &Channel::has_spikes))},
        detecting_{std::any_of(thresholds.begin(), thresholds.end(), [](auto given) { return given.has_value(); })} {}

  void begin(std::size_t /*samples*/) override {
    std::vector<std::string> header;
    for (const SweepGrid::Axis& axis : grid_.axes)
      header.push_back(axis.unit.empty() ? axis.path : axis.path + " [" + axis.unit + ']');
    header.insert(header.end(), {"channel", "unit", "trials"});
    for (const MeasureKind& kind : kinds_)
      for (const char* statistic : {"", "_sd"})
        header.push_back(std::string{kind.name} + statistic + (kind.unit({}) == "s" ? " [s]" : ""));
    if (detecting_) header.emplace_back("detected");
    header.emplace_back("error");
    write_row(header);
  }

  void add_point(const PointSummary& summary) override {
    for (std::size_t i = 0; i < summary.channels.size(); ++i) {
      const Channel& channel = grid_.pipeline.channels()[i];
      std::vector<std::string> row = values_at(summary.point);
      row.insert(row.end(), {trace_name(channel), channel.unit, std::to_string(summary.succeeded)});
      for (const TrialStatistic& measure : std::span{summary.channels[i].measures}.first(kinds_.size()))
        row.insert(row.end(), {measure_field(measure.mean()), measure_field(measure.sd())});
      if (detecting_) row.push_back(measure_field(thresholds_[i] ? summary.detected(i) : no_measure));
      row.push_back(summary.error);
      write_row(row);
    }
  }

 private:
  std::vector<std::string> values_at(std::size_t point) const {
    std::vector<std::string> values;
    for (const std::size_t place : grid_.places(point)) {
      const SweepGrid::Axis& axis = grid_.axes[values.size()];
      values.push_back(axis.numbers.empty() ? axis.values[place] : measure_field(axis.numbers[place]));
    }
    return values;
  }

  void write_row(std::vector<std::string> fields) {
    std::transform(fields.begin(), fields.end(), fields.begin(), csv_field);
    file_.write(join(fields, ",") + '\n');
  }

  OutputFile& file_;
  const SweepGrid& grid_;
  const Thresholds& thresholds_;
  std::span<const MeasureKind> kinds_;
  bool detecting_;
};

}  // namespace

std::unique_ptr<SweepOutput> sweep_csv(OutputFile& file, const SweepGrid& grid, const Thresholds& thresholds) {
  return std::make_unique<SweepCsv>(file, grid, thresholds);
}

}  // namespace retinasc

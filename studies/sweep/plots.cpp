#include "studies/sweep/plots.hpp"

#include <algorithm>
#include <cmath>

#include "figures/plots/appearance.hpp"
#include "figures/plots/trace_thinner.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr std::size_t most_plotted_channels = 6;
constexpr std::size_t most_plotted_curves = 7;
constexpr std::size_t most_family_members = 12;
constexpr std::size_t most_points_on_a_curve = 500;

std::string value_label(const SweepGrid::Axis& axis, std::size_t place) {
  if (axis.numbers.empty()) return axis.values[place];
  const std::string unit = shown_unit(axis.unit).substr(axis.unit.starts_with("1/") ? 1 : 0);
  return std::string{trim(readable(axis.numbers[place], 4) + ' ' + unit)};
}

/// Whether they are positive, and so unevenly spread that a linear axis would crowd the lower half.
bool suits_log_axis(std::vector<double> values) {
  if (values.empty() || !std::all_of(values.begin(), values.end(), [](double value) { return value > 0; }))
    return false;
  std::sort(values.begin(), values.end());
  return values[(values.size() - 1) / 2] - values.front() < (values.back() - values.front()) / 4 &&
         values.back() >= 10 * values.front();
}

bool series_spans_decades(const Figure::Series& line) {
  const auto [lowest, highest] = std::minmax_element(line.y.begin(), line.y.end());
  return std::none_of(line.y.begin(), line.y.end(), [](double y) { return y <= 0; }) && *highest >= 30 * *lowest;
}

/// Traces that start much further apart than they move, as on different backgrounds, would all look flat.
void remove_dominant_baselines(Figure::Panel& family) {
  std::vector<double> starts;
  double largest_change = 0;
  for (const Figure::Series& trace : family.series) {
    if (!trace.y.empty()) starts.push_back(trace.y[0]);
    for (const double y : trace.y) largest_change = std::max(largest_change, std::abs(y - trace.y[0]));
  }
  if (largest_change == 0) return;
  const auto [lowest, highest] = std::minmax_element(starts.begin(), starts.end());
  if (*highest - *lowest < 5 * largest_change) return;
  family.y.label = "change in " + family.y.label;
  for (Figure::Series& trace : family.series)
    for (std::size_t i = trace.y.size(); i-- > 0;) trace.y[i] -= trace.y[0];
}

/// Words stand at 0, 1, 2 and so on.
Figure::Axis swept_axis(const SweepGrid::Axis& axis) {
  if (!axis.numbers.empty()) return {axis.path, axis.unit, suits_log_axis(axis.numbers)};
  std::vector<std::string> key;
  for (const std::string& word : axis.values) key.push_back(std::to_string(key.size()) + " = " + word);
  return {axis.path + ": " + join(key)};
}

}  // namespace

SweepPlots::SweepPlots(const SweepGrid& grid, const Thresholds& thresholds)
    : grid_{grid},
      thresholds_{thresholds},
      channels_{std::min(thresholds.size(), most_plotted_channels)},
      length_{grid.axes.empty() ? 1 : grid.axes.back().values.size()},
      curves_{evenly_chosen(grid.points / length_, most_plotted_curves)},
      members_{evenly_chosen(grid.axes.empty() ? grid.trials : length_, most_family_members)},
      places_{evenly_chosen(length_, most_points_on_a_curve)} {
  for (std::size_t curve = 0; curve < curves(); ++curve) {
    for (const std::size_t member : members_) traces_[run_of(curve, member)].resize(channels_);
    for (const std::size_t place : places_) points_[curves_[curve] * length_ + place] = {};
  }
  if (!grid.axes.empty() && !grid.axes.back().numbers.empty())
    std::stable_sort(places_.begin(), places_.end(),
                     [&x = grid.axes.back().numbers](std::size_t a, std::size_t b) { return x[a] < x[b]; });
}

std::size_t SweepPlots::run_of(std::size_t curve, std::size_t member) const {
  return grid_.axes.empty() ? member : (curves_[curve] * length_ + member) * grid_.trials;
}

bool SweepPlots::shows_traces(std::size_t index) const { return traces_.contains(index); }

void SweepPlots::add_run(const SweepRun& run) {
  if (!shows_traces(run.index) || !run.error.empty()) return;
  for (std::size_t channel = 0; channel < channels_; ++channel) {
    TraceThinner thinner{250};
    for (std::size_t i = 0; i < run.traces[channel].size(); ++i)
      thinner.add(time_of_sample(i, run.sample), run.traces[channel][i]);
    traces_[run.index][channel] = thinner.series("");
  }
}

void SweepPlots::add_point(const PointSummary& summary) {
  if (points_.contains(summary.point)) points_[summary.point] = summary;
}

std::string SweepPlots::curve_name(std::size_t curve) const {
  const std::vector<std::size_t> at = grid_.places(curves_[curve] * length_);
  std::vector<std::string> parts;
  for (std::size_t i = 0; i + 1 < at.size(); ++i)
    parts.push_back(grid_.axes[i].path + " = " + value_label(grid_.axes[i], at[i]));
  return join(parts);
}

Figure SweepPlots::family(std::size_t curve) const {
  const std::string others = curve_name(curve);
  Figure figure{
      "Traces by " + (grid_.axes.empty() ? "trial" : grid_.axes.back().path) + (others.empty() ? "" : ", at " + others),
      {"time", "s"}};
  for (std::size_t i = 0; i < channels_; ++i) {
    const Channel& channel = grid_.pipeline.channels()[i];
    Figure::Panel traces{{trace_name(channel), channel.unit}};
    for (const std::size_t member : members_) {
      Figure::Series& trace = traces.series.emplace_back(traces_.at(run_of(curve, member))[i]);
      trace.name = grid_.axes.empty() ? std::to_string(member) : value_label(grid_.axes.back(), member);
    }
    remove_dominant_baselines(traces);
    figure.panels.push_back(std::move(traces));
  }
  return figure;
}

Figure::Series SweepPlots::series(std::size_t curve, std::string name, const Reading& reading) const {
  const std::vector<double>& numbers = grid_.axes.back().numbers;
  Figure::Series line{.name = std::move(name),
                      .style = numbers.empty() ? Figure::Style::markers : Figure::Style::solid};
  for (const std::size_t place : places_) {
    line.x.push_back(numbers.empty() ? static_cast<double>(place) : numbers[place]);
    line.y.push_back(reading(points_.at(curves_[curve] * length_ + place)));
  }
  return line;
}

Figure::Panel SweepPlots::panel(Figure::Axis y, const Reading& reading) const {
  Figure::Panel lines{std::move(y)};
  for (std::size_t curve = 0; curve < curves(); ++curve)
    lines.series.push_back(series(curve, curve_name(curve), reading));
  return lines;
}

Figure::Panel SweepPlots::measure_panel(std::size_t channel, std::size_t kind) const {
  const auto of = [=](const PointSummary& point) { return point.channels[channel].measures[kind]; };
  Figure::Panel lines = panel({measure_kinds[kind].label, measure_kinds[kind].unit(grid_.pipeline.channels()[channel])},
                              [&](const PointSummary& point) { return of(point).mean(); });
  // So that a power law, such as Weber's, is a straight line.
  lines.y.log = grid_.trials == 1 && suits_log_axis(grid_.axes.back().numbers) &&
                std::all_of(lines.series.begin(), lines.series.end(), series_spans_decades);
  if (grid_.trials == 1 || curves() > 1) return lines;
  lines.series[0].name = "mean";
  for (const double sign : {1, -1}) {
    lines.series.push_back(series(0, sign > 0 ? "mean + SD" : "mean − SD",
                                  [&](const PointSummary& point) { return of(point).mean() + sign * of(point).sd(); }));
    if (lines.series.back().style == Figure::Style::solid) lines.series.back().style = Figure::Style::dashed;
  }
  return lines;
}

Figure SweepPlots::measures(std::size_t channel) const {
  Figure figure{"Measures of " + trace_name(grid_.pipeline.channels()[channel]), swept_axis(grid_.axes.back())};
  if (thresholds_[channel])
    figure.panels.push_back(panel({"share detected"}, [&](const PointSummary& at) { return at.detected(channel); }));
  // The shape of a count's trace tells little, so its spikes take the place of that.
  const bool has_spikes = grid_.pipeline.channels()[channel].has_spikes;
  for (std::size_t kind = has_spikes ? trace_measure_count : 0; kind < measure_kinds_for(has_spikes).size(); ++kind)
    figure.panels.push_back(measure_panel(channel, kind));
  return figure;
}

}  // namespace retinasc

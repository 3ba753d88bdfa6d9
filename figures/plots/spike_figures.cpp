#include "figures/plots/spike_figures.hpp"

#include <numeric>

#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// The polarities that a port's figures tell apart. OFF comes first, and so is blue, as it is in frames.
std::vector<bool> polarities_of(const SpikeSummary& port) {
  return port.count(false) > 0 ? std::vector{false, true} : std::vector{true};
}

std::string train_name(const SpikeSummary& port, bool polarity) {
  if (port.count(false) == 0) return port.port().name;
  return port.port().name + (polarity ? " ON" : " OFF");
}

/// The outline of a histogram whose bins have the heights `height(count, width)`.
template <class Height>
Figure::Series step_series(std::string name, const SpikeSummary::Histogram& histogram, Height height) {
  Figure::Series steps{std::move(name)};
  for (std::size_t i = 0; i < histogram.counts.size(); ++i) {
    steps.x.insert(steps.x.end(), {histogram.edges[i], histogram.edges[i + 1]});
    steps.y.insert(steps.y.end(), 2, height(histogram.counts[i], histogram.edges[i + 1] - histogram.edges[i]));
  }
  return steps;
}

Figure::Series raster_series(const SpikeSummary& port, bool polarity, int first_row) {
  const SpikeSummary::Raster& raster = port.raster();
  Figure::Series ticks{.name = train_name(port, polarity), .style = Figure::Style::ticks};
  if (!raster.line.empty() && port.port().shape.channels > 1) ticks.name += ", channel 0";
  if (raster.one_in > 1) ticks.name += ", a random 1 in " + std::to_string(raster.one_in);
  for (const SpikeSummary::Raster::Mark& mark : raster.marks) {
    if (mark.polarity != polarity) continue;
    ticks.x.push_back(mark.time);
    ticks.y.push_back(first_row + mark.row);
  }
  return ticks;
}

/// Gives the port's cells the next rows of the panel.
void add_raster(Figure::Panel& panel, const SpikeSummary& port) {
  for (const bool polarity : polarities_of(port)) panel.series.push_back(raster_series(port, polarity, panel.rows));
  panel.rows += port.raster().rows;
}

}  // namespace

std::vector<Figure::Series> rate_series(const SpikeSummary& port) {
  const auto cells = static_cast<double>(port.port().shape.cells());
  std::vector<Figure::Series> rates;
  for (const bool polarity : polarities_of(port)) {
    const SpikeSummary::Histogram times = port.times(polarity);
    rates.push_back(step_series(train_name(port, polarity) + ", bins of " + readable(times.edges[1], 3) + " s", times,
                                [cells](double count, double width) { return count / width / cells; }));
  }
  return rates;
}

std::vector<Figure::Panel> spike_panels(const SpikeSummaries& spikes) {
  std::vector<std::vector<const SpikeSummary*>> groups(1);  // the single cells, and then each mosaic
  for (const SpikeSummary& port : spikes.ports)
    (port.port().shape.is_mosaic() ? groups.emplace_back() : groups.front()).push_back(&port);
  std::vector<Figure::Panel> panels;
  for (const std::vector<const SpikeSummary*>& group : groups) {
    if (group.empty()) continue;
    const std::string& line = group.front()->raster().line;
    Figure::Panel raster{.y = {line.empty() ? "Spikes" : "Spikes at " + line}};
    Figure::Panel rates{.y = {"Rate per cell", "1/s"}, .from_zero = true};
    for (const SpikeSummary* port : group) {
      add_raster(raster, *port);
      for (Figure::Series& rate : rate_series(*port)) rates.series.push_back(std::move(rate));
    }
    panels.push_back(std::move(raster));
    panels.push_back(std::move(rates));
  }
  return panels;
}

Figure interval_figure(const SpikeSummaries& spikes) {
  Figure::Panel shares{.y = {"Share of intervals"}, .from_zero = true};
  for (const SpikeSummary& port : spikes.ports) {
    const SpikeSummary::Histogram intervals = port.intervals();
    if (intervals.counts.empty()) continue;
    const double all = std::reduce(intervals.counts.begin(), intervals.counts.end());
    Figure::Series outline =
        step_series(port.port().name, intervals, [all](double count, double /*width*/) { return count / all; });
    outline.x.insert(outline.x.begin(), intervals.edges.front());
    outline.y.insert(outline.y.begin(), 0);
    outline.x.push_back(intervals.edges.back());
    outline.y.push_back(0);
    shares.series.push_back(std::move(outline));
  }
  Figure figure{.x = {"Interval between a cell's spikes", "s", true}};
  if (!shares.series.empty()) figure.panels.push_back(std::move(shares));
  return figure;
}

}  // namespace retinasc

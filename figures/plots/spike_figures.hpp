#pragma once

#include "figures/plots/figure.hpp"
#include "figures/plots/spike_summary.hpp"

namespace retinasc {

/// The spikes of each cell and second, as steps over time: one series or, if any were OFF, one for OFF and one for ON.
std::vector<Figure::Series> rate_series(const SpikeSummary& port);

/// Against time: a raster and the rates of all the single cells, and then the same two for each mosaic.
std::vector<Figure::Panel> spike_panels(const SpikeSummaries& spikes);

/// The histograms of the intervals. It has no panel unless some cell spiked twice.
Figure interval_figure(const SpikeSummaries& spikes);

}  // namespace retinasc

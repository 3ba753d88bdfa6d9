#pragma once

#include <functional>
#include <memory>
#include <retinasc/pipeline/sink.hpp>
#include <vector>

#include "figures/plots/figure.hpp"
#include "figures/plots/spike_summary.hpp"

namespace retinasc {

/// One series for each channel, in the same order.
using Traces = std::vector<Figure::Series>;

using TraceReceiver = std::function<void(Traces, const SpikeSummaries&)>;

/// A sink that thins each channel to `buckets` (see TraceThinner) and the rasters to `most_marks`, and hands them over
/// on `finish()`.
std::unique_ptr<Sink> trace_sink(const Overview& overview, std::size_t buckets, std::size_t most_marks,
                                 TraceReceiver receive);

/// The traces against time, with one panel for each unit, and for plain numbers one for each scale.
Figure time_figure(std::string title, const std::vector<Channel>& channels, Traces traces);

}  // namespace retinasc

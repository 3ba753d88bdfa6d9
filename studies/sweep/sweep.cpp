#include <algorithm>
#include <retinasc/studies/sweep.hpp>

#include "engine/model/ticks.hpp"
#include "pipeline/loader/pipeline_data.hpp"
#include "studies/sweep/grid.hpp"
#include "studies/sweep/lanes.hpp"
#include "studies/sweep/measures.hpp"
#include "studies/sweep/spike_measures.hpp"
#include "studies/sweep/workers.hpp"

namespace retinasc {
namespace {

/// Unlike a Recording, it keeps no frames, and only the measures of spikes.
class SweepTraceSink final : public Sink {
 public:
  SweepTraceSink(const std::vector<Channel>& channels, const SpikeWindow& window)
      : traces(channels.size()), meter{channels, window} {}

  void sample(double /*time*/, std::span<const double> values) override {
    for (std::size_t i = 0; i < values.size(); ++i) traces[i].push_back(values[i]);
  }

  void spikes(std::span<const std::vector<Spike>> trains) override { meter.add(trains); }

  std::vector<std::vector<double>> traces;
  SpikeMeter meter;
};

Pipeline pipeline_of_run(const SweepGrid& grid, std::size_t index) {
  Parameters values;
  for (const std::size_t place : grid.places(index / grid.trials))
    values.push_back(grid.axes[values.size()].setting(place));
  PipelineData data = (values.empty() ? grid.pipeline : grid.pipeline.with(values)).data();
  data.options.seed += index % grid.trials;
  data.options.threads = 1;  // The workers fill the cores already, and OpenMP's threads do not survive a fork.
  if (is_same_without_clock(data)) data.options.timing = Timing::event;
  return Pipeline{std::make_shared<const PipelineData>(std::move(data))};
}

void check_same_channels(const std::vector<Channel>& found, const std::vector<Channel>& wanted) {
  const auto same = [](const Channel& a, const Channel& b) {
    return a.name == b.name && a.unit == b.unit && (a.has_spikes || !b.has_spikes);
  };
  if (!std::equal(found.begin(), found.end(), wanted.begin(), wanted.end(), same))
    throw InputError{"it records other ports or units than the pipeline does unvaried; set record"};
}

SweepRun measured_run(std::size_t index, double sample, RunTraces traces) {
  SweepRun done{.index = index, .sample = sample, .traces = std::move(traces)};
  for (const std::vector<double>& trace : done.traces) done.measures.push_back(measure_trace(trace, sample));
  return done;
}

/// Loads the pipeline with the run's values, and runs it as `retinasc run` would.
SweepRun run_alone(const SweepGrid& grid, std::size_t index) {
  try {
    const Pipeline pipeline = pipeline_of_run(grid, index);
    check_same_channels(pipeline.channels(), grid.pipeline.channels());
    check_window(grid.window, pipeline.channels(), pipeline.duration());
    SweepTraceSink sink{pipeline.channels(), grid.window};
    pipeline.run({&sink});
    SweepRun done = measured_run(index, pipeline.options().sample, std::move(sink.traces));
    sink.meter.fill_in(done.measures);
    return done;
  } catch (const std::bad_alloc&) {
    return {index, "out of memory"};
  } catch (const std::exception& error) {
    return {index, error.what()};
  }
}

}  // namespace

Sweep::Sweep(const Pipeline& pipeline, const std::vector<SweepAxis>& axes, std::size_t trials,
             const SpikeWindow& window)
    : grid_{std::make_shared<const SweepGrid>(pipeline, axes, trials, window)}, lanes_{SweepLanes::of(*grid_)} {}

std::size_t Sweep::size() const { return grid_->runs(); }

SweepRun Sweep::run(std::size_t index) const {
  SweepRun done;
  run_some({&index, 1}, [&done](const SweepRun& own) { done = own; });
  return done;
}

std::size_t Sweep::runs_at_once() const { return lanes_ ? lanes_->runs_at_once() : 1; }

void Sweep::run_some(std::span<const std::size_t> indices, const SweepOptions::Receiver& receive) const {
  for (const std::size_t index : indices)
    if (index >= size()) throw InputError{"the sweep has no run " + std::to_string(index)};
  while (!indices.empty()) {
    const auto together = indices.first(std::min(indices.size(), runs_at_once()));
    std::vector<std::optional<RunTraces>> traces =
        lanes_ ? lanes_->run(together) : std::vector<std::optional<RunTraces>>(1);
    for (std::size_t i = 0; i < together.size(); ++i)
      receive(traces[i] ? measured_run(together[i], grid_->pipeline.options().sample, std::move(*traces[i]))
                        : run_alone(*grid_, together[i]));
    indices = indices.subspan(together.size());
  }
}

void Sweep::run_all(const std::function<void(const SweepRun&)>& receive, const SweepOptions& options) const {
  run_in_workers({.sweep = *this,
                  .lanes = lanes_.get(),
                  .is_done = [](std::size_t) { return false; },
                  .needs_traces = [](std::size_t) { return true; },
                  .receive = receive},
                 options);
}

}  // namespace retinasc

#include <chrono>
#include <retinasc/modules/probe.hpp>
#include <retinasc/modules/scheduler.hpp>
#include <retinasc/pipeline/pipeline.hpp>

#include "engine/simulation/simulation.hpp"
#include "modules/scheduler/run_warnings.hpp"
#include "modules/scheduler/signals.hpp"
#include "modules/scheduler/systemc_kernel.hpp"
#include "pipeline/loader/loader.hpp"
#include "pipeline/loader/run_limits.hpp"
#include "pipeline/run/assembly.hpp"

namespace retinasc {
namespace {

/// A probe on the recorded signals, which hands their samples to the sinks.
std::unique_ptr<Probe> make_recorder(const PipelineData& pipeline, Assembly& assembly,
                                     const std::vector<Sink*>& sinks) {
  const std::vector<Channel>& channels = pipeline.channels;
  const auto listener = [&channels, &sinks, row = std::vector<double>(channels.size())](
                            double time, std::span<const double> values, std::span<const Frame> frames) mutable {
    auto value = values.begin();
    auto frame = frames.begin();
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = channels[i].shape.is_mosaic() ? (frame++)->mean() : *value++;
    for (Sink* sink : sinks) {
      sink->sample(time, row);
      if (!frames.empty()) sink->sample_frames(time, frames);
    }
  };
  const std::size_t mosaics =
      std::count_if(channels.begin(), channels.end(), [](const Channel& channel) { return channel.shape.is_mosaic(); });
  auto probe = std::make_unique<Probe>("$probe", channels.size() - mosaics, mosaics, pipeline.options.sample, listener);
  std::size_t numbers = 0;
  for (std::size_t i = 0; i < channels.size(); ++i)
    if (channels[i].shape.is_mosaic())
      bind_port(probe->frames[i - numbers], assembly.signal(pipeline.recorded[i]));
    else
      bind_port(probe->in[numbers++], assembly.signal(pipeline.recorded[i]));
  return probe;
}

/// The same for their spikes; null if they have none. Spikes wait for no longer than a tenth of a second, which keeps
/// their memory flat however rare the samples are.
std::unique_ptr<SpikeProbe> make_spike_recorder(const PipelineData& pipeline, Assembly& assembly,
                                                const std::vector<Sink*>& sinks) {
  std::array<std::vector<PortId>, 2> ports;  // of single cells, and of mosaics
  std::vector<std::pair<bool, std::size_t>> places;
  for (std::size_t i = 0; i < pipeline.channels.size(); ++i) {
    if (!pipeline.channels[i].has_spikes) continue;
    const bool is_mosaic = pipeline.channels[i].shape.is_mosaic();
    std::vector<PortId>& of_its_kind = ports[is_mosaic ? 1 : 0];
    places.emplace_back(is_mosaic, of_its_kind.size());
    of_its_kind.push_back(pipeline.recorded[i]);
  }
  if (places.empty()) return nullptr;
  const auto listener = [&sinks, places, single_cells = ports[0].size(), ordered = std::vector<std::vector<Spike>>{}](
                            std::span<const std::vector<Spike>> trains) mutable {
    if (single_cells != 0 && single_cells != trains.size()) {
      ordered.clear();
      for (const auto& [is_mosaic, place] : places) ordered.push_back(trains[place + (is_mosaic ? single_cells : 0)]);
      trains = ordered;
    }
    for (Sink* sink : sinks) sink->spikes(trains);
  };
  constexpr double longest_wait = 0.1;
  std::vector<double> intervals{pipeline.options.sample, to_seconds(std::max<Ticks>(end_of_run(pipeline), 1))};
  if (pipeline.options.sample > longest_wait) intervals.push_back(longest_wait);
  auto probe = std::make_unique<SpikeProbe>("$spikes", ports[0].size(), ports[1].size(), intervals, listener);
  for (std::size_t i = 0; i < ports[0].size(); ++i) bind_port(probe->in[i], assembly.signal(ports[0][i]));
  for (std::size_t i = 0; i < ports[1].size(); ++i) bind_port(probe->frames[i], assembly.signal(ports[1][i]));
  return probe;
}

/// Runs in stretches of about a fiftieth of a second of real time, and reports after each.
void run_with_progress(Ticks duration, const Pipeline::Progress& progress) {
  using Clock = std::chrono::steady_clock;
  Ticks stretch = std::min(duration, to_ticks(1e-3));
  for (Ticks done = 0; done < duration;) {
    const Clock::time_point begun = Clock::now();
    done = std::min(duration, done + stretch);
    run_until(to_seconds(done));
    progress(static_cast<double>(done) / static_cast<double>(duration));
    const bool quick = Clock::now() - begun < std::chrono::milliseconds{20};
    stretch = std::clamp<Ticks>(quick ? 2 * stretch : stretch / 2, 1, duration / 50 + 1);
  }
}

}  // namespace

Pipeline Pipeline::with(const Parameters& overrides) const {
  PipelineOrigin origin = *data_->origin;
  origin.overrides.insert(origin.overrides.end(), overrides.begin(), overrides.end());
  return Pipeline{std::make_shared<const PipelineData>(load_pipeline(std::move(origin)))};
}

double Pipeline::value(const std::string& path) const { return value_at(*data_, path); }

const Options& Pipeline::options() const { return data_->options; }
double Pipeline::duration() const { return data_->duration; }
const std::vector<Channel>& Pipeline::channels() const { return data_->channels; }
const std::vector<std::string>& Pipeline::warnings() const { return data_->warnings; }

Pipeline Pipeline::with_input_frames() const {
  PipelineData data = *data_;
  for (std::size_t stage = data.network.stages.size(); stage-- > 0;) {
    const PortId port{stage, 0};
    if (!data.network.stages[stage].data().frame_source ||
        std::count(data.recorded.begin(), data.recorded.end(), port) > 0)
      continue;
    data.recorded.insert(data.recorded.begin(), port);
    data.channels.insert(data.channels.begin(), channel_of(data.network, port, data.network.output_name(port)));
  }
  return Pipeline{std::make_shared<const PipelineData>(std::move(data))};
}

Pipeline Pipeline::with_hardware_wires() const {
  PipelineData data = *data_;
  std::size_t relay = data.network.stages.size();
  for (const StandIn& stand_in : data.stand_ins) {
    for (std::size_t wire = 0; wire < stand_in.wires.size(); ++wire) {
      data.recorded.push_back({relay, wire});
      data.channels.push_back({stand_in.name + '.' + stand_in.wires[wire].name, "1", {}, stand_in.wires[wire].bits});
    }
    ++relay;
  }
  return Pipeline{std::make_shared<const PipelineData>(std::move(data))};
}

void Pipeline::check_runnable() const {
  check_complete(*data_);
  if (const auto problem = Simulation{data_->network, options(), {}}.find_steady_state({}))
    std::rethrow_exception(problem);
}

void Pipeline::run(const std::vector<Sink*>& sinks, const Progress& progress, const WarningHandler& warn) const {
  check_complete(*data_);
  {
    const FreshKernel kernel;
    const RunWarnings warnings{warn};
    const Scheduler scheduler = data_->foreign.empty() && data_->stand_ins.empty()
                                    ? Scheduler{"$scheduler", options(), Scheduler::WithoutClock{}}
                                    : Scheduler{"$scheduler", options()};
    Assembly assembly{*data_, nullptr};
    const std::unique_ptr<Probe> recorder = make_recorder(*data_, assembly, sinks);
    const std::unique_ptr<SpikeProbe> spike_recorder = make_spike_recorder(*data_, assembly, sinks);
    const Ticks end = end_of_run(*data_);
    if (progress)
      run_with_progress(end, progress);
    else
      run_until(to_seconds(end));
    assembly.report_overflows();
  }
  for (Sink* sink : sinks) sink->finish();
}

}  // namespace retinasc

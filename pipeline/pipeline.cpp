#include <chrono>
#include <retinasc/modules/probe.hpp>
#include <retinasc/modules/scheduler.hpp>
#include <retinasc/pipeline/pipeline.hpp>

#include "engine/simulation.hpp"
#include "modules/kernel.hpp"
#include "modules/signals.hpp"
#include "pipeline/assembly.hpp"
#include "pipeline/given_sources.hpp"
#include "pipeline/input/text_file.hpp"
#include "pipeline/loader.hpp"
#include "pipeline/pipeline_file.hpp"
#include "pipeline/run_warnings.hpp"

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

/// The duration or, if rounding `sample` to nanoseconds has pushed the last sample just past it, that sample's time.
Ticks end_of_run(Ticks duration, Ticks sample) {
  const Ticks next = next_multiple(duration, sample);
  return next - duration <= std::min(next / sample / 2, sample / 1000) ? next : duration;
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

Pipeline load_written(PipelineFile file, const Parameters& overrides, Catalogue catalogue,
                      const GivenSources& sources) {
  add_given_sources(sources, overrides, file, catalogue);
  return Pipeline{std::make_shared<const PipelineData>(
      load_pipeline({std::make_shared<const PipelineFile>(std::move(file)), overrides,
                     std::make_shared<const Catalogue>(std::move(catalogue))}))};
}

}  // namespace

void check_complete(const PipelineData& pipeline) {
  const Interface& file = pipeline.interface;
  if (!file.inputs.empty())
    throw InputError{file.place,
                     "the input '" + file.inputs[0].name +
                         "' is not wired, so this file cannot run alone; use it as the type of a module in another"};
  if (pipeline.duration == 0) throw InputError{file.place, "the run has no duration; add simulation: {duration: 10 s}"};
}

Pipeline Pipeline::load(const std::filesystem::path& file, const Parameters& overrides, const Catalogue& catalogue,
                        const GivenSources& sources) {
  return parse(read_text_file(file, most_pipeline_bytes), overrides, catalogue, file, sources);
}

Pipeline Pipeline::parse(std::string_view yaml, const Parameters& overrides, const Catalogue& catalogue,
                         const std::filesystem::path& file, const GivenSources& sources) {
  return load_written(parse_pipeline_file(yaml, file), overrides, catalogue, sources);
}

Pipeline Pipeline::with(const Parameters& overrides) const {
  PipelineOrigin origin = *data_->origin;
  origin.overrides.insert(origin.overrides.end(), overrides.begin(), overrides.end());
  return Pipeline{std::make_shared<const PipelineData>(load_pipeline(std::move(origin)))};
}

double Pipeline::value(const std::string& path) const { return value_at(*data_, path); }

Pipeline Pipeline::packaged(std::string_view name, const Parameters& parameters, const Catalogue& catalogue,
                            const GivenSources& sources) {
  const Catalogue::Entry& entry = find_type(catalogue, std::string{name}, {});
  if (entry.build) throw InputError{entry.name + " is a single stage, not a packaged cell"};
  return load_written(*packaged_file(entry), parameters, catalogue, sources);
}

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
  if (const auto problem = Simulation{data_->network, options(), {}}.rest({})) std::rethrow_exception(problem);
}

void Pipeline::run(const std::vector<Sink*>& sinks, const Progress& progress, const WarningHandler& warn) const {
  check_complete(*data_);
  {
    const FreshKernel kernel;
    const RunWarnings warnings{warn};
    const Scheduler scheduler{"$scheduler", options()};
    Assembly assembly{*data_, nullptr};
    const std::unique_ptr<Probe> recorder = make_recorder(*data_, assembly, sinks);
    const Ticks end = end_of_run(to_ticks(duration()), to_ticks(options().sample));
    if (progress)
      run_with_progress(end, progress);
    else
      run_until(to_seconds(end));
    assembly.report_overflows();
  }
  for (Sink* sink : sinks) sink->finish();
}

}  // namespace retinasc

#include "pipeline/loader/run_limits.hpp"

#include "pipeline/file/pipeline_file.hpp"
#include "support/system/memory.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr double most_run_samples = 1e10;  // two days at 50 kHz
constexpr double most_run_periods = 2e11;  // two days at 1 MHz

/// Where the duration comes from, and how to change it.
struct DurationOrigin {
  explicit DurationOrigin(const PipelineData& pipeline) : place{pipeline.interface.place} {
    const Parameter* given = find_named(pipeline.interface.written->simulation, "duration");
    if (given != nullptr && given->text != "default") {
      place = given->place;
      return;
    }
    for (const Network::Member& stage : pipeline.network.stages)
      if (stage.data().duration.value_or(0) >= pipeline.duration) {
        place = stage.place;
        remedy = "check the times of " + stage.name + ", which set the duration, or give simulation.duration";
        return;
      }
  }

  Place place;
  std::string remedy = "shorten simulation.duration";
};

void check_count(const PipelineData& pipeline, double interval, double most, const char* what,
                 const std::string& remedy) {
  const double count = std::floor(pipeline.duration / interval);
  if (count <= most) return;
  const DurationOrigin duration{pipeline};
  throw InputError{duration.place, "a run of " + readable(pipeline.duration) + " s has " + readable(count, 4) + ' ' +
                                       what + " of " + readable(interval) + " s, and the limit is " + readable(most) +
                                       "; " + duration.remedy + ", or " + remedy};
}

/// In event timing too, a spatial stage hands on a changing frame at each step.
bool takes_every_step(const PipelineData& pipeline) {
  const auto is_spatial = [](const Network::Member& stage) { return stage.data().spatial_operation != nullptr; };
  return pipeline.options.timing == Timing::clocked || pipeline.needs_clock() || !pipeline.hardware.empty() ||
         std::any_of(pipeline.network.stages.begin(), pipeline.network.stages.end(), is_spatial);
}

}  // namespace

void check_run_length(const PipelineData& pipeline) {
  check_count(pipeline, pipeline.options.sample, most_run_samples, "sample intervals", "lengthen simulation.sample");
  if (takes_every_step(pipeline))
    check_count(pipeline, pipeline.options.step, most_run_periods, "clock periods", "lengthen simulation.step");
  for (const Network::Member& stage : pipeline.network.stages) {
    const std::optional<Ticks> tick = stage.data().period();
    if (const std::optional<double> period = tick ? to_seconds(*tick) : stage.data().hold_period)
      check_count(pipeline, *period, most_run_periods, "ticks", "lengthen " + stage.name + ".period");
    const Symbol* rate = stage.data().frame_source && !stage.data().duration ? stage.data().parameter("rate") : nullptr;
    if (rate != nullptr && rate->kind == Symbol::Kind::parameter)
      check_count(pipeline, 1 / rate->value, most_run_periods, "frames", "lower " + stage.name + ".rate");
  }
}

Ticks end_of_run(const PipelineData& pipeline) {
  const Ticks duration = to_ticks(pipeline.duration);
  const Ticks sample = to_ticks(pipeline.options.sample);
  const Ticks next = next_multiple(duration, sample);
  return next - duration <= std::min(next / sample / 2, sample / 1000) ? next : duration;
}

std::size_t samples_to_keep(const PipelineData& pipeline, Kept kept) {
  const double samples = std::floor(pipeline.duration / pipeline.options.sample) + 2;
  double numbers = 1;  // the time
  for (const Channel& channel : pipeline.channels)
    numbers += 1 + (kept == Kept::frames && channel.shape.is_mosaic() ? static_cast<double>(channel.shape.cells()) : 0);
  const DurationOrigin duration{pipeline};
  check_fits_in_memory(samples * numbers * sizeof(double), duration.place,
                       "keeping " + readable(samples, 4) + " samples",
                       duration.remedy + ", lengthen simulation.sample, record less, or write one run to a file");
  return static_cast<std::size_t>(samples);
}

}  // namespace retinasc

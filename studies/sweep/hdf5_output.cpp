#include <algorithm>
#include <retinasc/engine/version.hpp>
#include <set>

#include "formats/hdf5/hdf5_writer.hpp"
#include "pipeline/loader/resolved.hpp"
#include "studies/sweep/outputs.hpp"
#include "support/text/escape.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr const char* one_time_axis =
    "HDF5 has one time axis, but the runs differ in their sample; set simulation.sample, or write another format";

void check_fit_for_hdf5(const SweepGrid& grid) {
  if (grid.sample_varies) throw InputError{one_time_axis};
  std::set<std::string> names{"time", "trial", "failed"};
  const auto claim = [&](const std::string& name) {
    if (!names.insert(name).second) throw InputError{"HDF5 would hold two things named '" + name + "'; rename one"};
  };
  for (const SweepAxis& axis : grid.axes) claim(axis.path);
  const std::vector<Channel>& channels = grid.pipeline.channels();
  for (std::size_t i = 0; i < channels.size(); ++i) {
    claim(channels[i].name);
    // Any threshold will do: the name for detections is kept free even in a sweep that has none.
    for (const RunMeasure& measure : run_measures(channels, i, 1.0)) claim(measure.name);
  }
}

/// Every trial's traces and measures, with a dimension for each axis.
class SweepHdf5 final : public SweepOutput {
 public:
  SweepHdf5(OutputFile& file, const SweepGrid& grid, const Thresholds& thresholds)
      : file_{create_hdf5_file(file)}, grid_{grid}, thresholds_{thresholds} {}

  bool needs_traces(std::size_t /*index*/) const override { return true; }

  void begin(std::size_t samples) override {
    samples_ = std::max<std::size_t>(samples, 1);
    for (const SweepGrid::Axis& axis : grid_.axes) add_axis(axis);
    add_trials();
    const std::size_t time = create({.name = "time", .slice = {samples_}, .axes = {"time"}}, "s");
    for (std::size_t i = 0; i < samples_; ++i) put(time, time_of_sample(i, grid_.pipeline.options().sample));
    Hdf5Writer::Layout flags = for_each_run("failed");
    flags.type = Hdf5Writer::Type::int32;
    failed_ = create(flags, "");
    for (std::size_t i = 0; i < thresholds_.size(); ++i) add_channel(i);
  }

  void add_run(const SweepRun& run) override {
    const bool failed = !run.error.empty();
    if (!failed && run.sample != grid_.pipeline.options().sample) throw RunError{one_time_axis};
    put(failed_, failed ? 1 : 0);
    for (std::size_t i = 0; i < channels_.size(); ++i) {
      std::vector<double> trace = failed ? std::vector<double>{} : run.traces[i];
      trace.resize(samples_, no_measure);
      file_->append(channels_[i].traces, trace);
      for (const auto& [measure, dataset] : channels_[i].measures) put(dataset, measure.of(run));
    }
  }

  void finish(const SweepFailures& failures) override {
    file_->set_attribute("/", "format_version", hdf5_format_version);
    file_->set_attribute("/", "version", version());
    file_->set_attribute("/", "title", printable(grid_.pipeline.data().title));
    file_->set_attribute("/", "pipeline", resolved_yaml(grid_.pipeline.data()));
    file_->set_attribute("/", "seed", grid_.pipeline.options().seed);
    if (grid_.window != SpikeWindow{}) {
      file_->set_attribute("/", "spike_window_begin", grid_.window.begin);
      file_->set_attribute("/", "spike_window_end", grid_.window.end);
    }
    if (failures.count > 0) file_->set_attribute("failed", "messages", join(failures.first, "\n"));
    file_->close();
  }

 private:
  struct Datasets {
    std::size_t traces = 0;
    std::vector<std::pair<RunMeasure, std::size_t>> measures;
  };

  std::size_t create(const Hdf5Writer::Layout& layout, const std::string& unit) {
    const std::size_t dataset = file_->create_fixed(layout);
    if (!unit.empty()) file_->set_attribute(layout.name, "units", unit);
    return dataset;
  }

  void put(std::size_t dataset, double value) { file_->append(dataset, {&value, 1}); }

  Hdf5Writer::Layout for_each_run(std::string name) const {
    Hdf5Writer::Layout layout{.name = std::move(name), .slice = grid_.shape()};
    for (const SweepAxis& axis : grid_.axes) layout.axes.push_back(axis.path);
    layout.axes.emplace_back("trial");
    return layout;
  }

  void add_axis(const SweepGrid::Axis& axis) {
    if (axis.numbers.empty()) {
      std::vector<std::string> words(axis.values.size());
      std::ranges::transform(axis.values, words.begin(), printable);
      return file_->create_labels(axis.path, words);
    }
    file_->append(create({.name = axis.path, .slice = {axis.numbers.size()}, .axes = {axis.path}}, axis.unit),
                  axis.numbers);
  }

  void add_trials() {
    const std::size_t trials = create({"trial", Hdf5Writer::Type::int32, {grid_.trials}, {"trial"}}, "");
    for (std::size_t i = 0; i < grid_.trials; ++i) put(trials, static_cast<double>(i));
  }

  void add_channel(std::size_t index) {
    const Channel& channel = grid_.pipeline.channels()[index];
    Hdf5Writer::Layout traces = for_each_run(channel.name);
    traces.slice.push_back(samples_);
    traces.axes.emplace_back("time");
    Datasets datasets{create(traces, channel.unit)};
    for (const RunMeasure& measure : run_measures(grid_.pipeline.channels(), index, thresholds_[index])) {
      datasets.measures.emplace_back(measure, create(for_each_run(measure.name), measure.unit));
      if (measure.threshold) file_->set_attribute(measure.name, "threshold", *measure.threshold);
    }
    channels_.push_back(std::move(datasets));
  }

  std::unique_ptr<Hdf5Writer> file_;
  const SweepGrid& grid_;
  const Thresholds& thresholds_;
  std::size_t samples_ = 0;
  std::size_t failed_ = 0;
  std::vector<Datasets> channels_;
};

}  // namespace

std::unique_ptr<SweepOutput> sweep_hdf5(OutputFile& file, const SweepGrid& grid, const Thresholds& thresholds) {
  check_fit_for_hdf5(grid);
  return std::make_unique<SweepHdf5>(file, grid, thresholds);
}

}  // namespace retinasc

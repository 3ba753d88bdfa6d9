// Loading a pipeline, and running it.
#include "formats/spike_trains.hpp"
#include "pipeline/loader/loader.hpp"
#include "pipeline/loader/run_limits.hpp"
#include "python/bindings.hpp"
#include "support/files/text_file.hpp"
#include "support/text/text.hpp"

namespace retinasc::python {
namespace {

/// A name, values, times, a rate, a unit, and whether it is interpolated linearly.
using SourceFields = std::tuple<std::string, Array, std::optional<Array>, std::optional<Setting>, std::string, bool>;

GivenSource source_of(const SourceFields& fields) {
  const auto& [name, values, times, rate, unit, linear] = fields;
  GivenSource source{name, span_of(values), {values.shape(), values.shape() + values.ndim()}};
  if (times) source.times = span_of(*times);
  if (rate) source.rate = parameter_of(*rate).number("Hz", positive);
  source.unit = unit;
  source.linear = linear;
  return source;
}

/// With no `text`, `name` is that of a packaged cell.
Pipeline load_from_python(const std::optional<std::string>& text, const std::string& name,
                          const std::vector<Setting>& settings, const std::vector<SourceFields>& inputs,
                          const std::vector<std::string>& plugins, bool allow_verilog) {
  GivenSources sources;
  for (const SourceFields& input : inputs) sources.push_back(source_of(input));
  const py::gil_scoped_release released;
  static const Catalogue built_in;
  Catalogue catalogue = built_in;
  if (allow_verilog) catalogue.allow_verilog();
  for (const std::string& plugin : plugins) catalogue.load_plugin(plugin);
  const Parameters overrides = parameters_of(settings);
  return text ? Pipeline::parse(*text, overrides, catalogue, name, sources)
              : Pipeline::packaged(name, overrides, catalogue, sources);
}

/// A port's times, cells and polarities.
py::tuple arrays_of(const std::vector<Spike>& spikes) {
  py::array_t<double> times(std::ssize(spikes));
  py::array_t<std::int32_t> cells(std::ssize(spikes));
  py::array_t<bool> polarities(std::ssize(spikes));
  std::ranges::transform(spikes, times.mutable_data(), &Spike::time);
  std::ranges::transform(spikes, cells.mutable_data(), &Spike::cell);
  std::ranges::transform(spikes, polarities.mutable_data(), &Spike::polarity);
  return py::make_tuple(times, cells, polarities);
}

/// Keeps each channel as one block, which NumPy can take over.
class BlockSink final : public Sink {
 public:
  /// It asks for all its memory at once, so that a run which cannot fit fails at its start.
  explicit BlockSink(const Pipeline& pipeline)
      : channels_{pipeline.channels()},
        blocks_(channels_.size()),
        spiking_{spiking_among(channels_)},
        trains_(spiking_.size()) {
    const std::size_t samples = samples_to_keep(pipeline.data(), Kept::frames);
    time_.reserve(samples);
    for (std::size_t i = 0; i < channels_.size(); ++i) blocks_[i].reserve(samples * channels_[i].shape.cells());
  }

  void sample(double time, std::span<const double> values) override {
    time_.push_back(time);
    for (std::size_t i = 0; i < values.size(); ++i)
      if (!channels_[i].shape.is_mosaic()) blocks_[i].push_back(values[i]);
  }

  void sample_frames(double /*time*/, std::span<const Frame> frames) override {
    const Frame* frame = frames.data();
    for (std::size_t i = 0; i < channels_.size(); ++i) {
      if (!channels_[i].shape.is_mosaic()) continue;
      for (std::size_t cell = 0, cells = channels_[i].shape.cells(); cell < cells; ++cell)
        blocks_[i].push_back((*frame)[cell]);
      ++frame;
    }
  }

  void spikes(std::span<const std::vector<Spike>> trains) override {
    for (std::size_t i = 0; i < trains.size(); ++i)
      trains_[i].insert(trains_[i].end(), trains[i].begin(), trains[i].end());
  }

  /// By the name of each port that has any.
  py::dict take_spikes() {
    py::dict ports;
    for (std::size_t i = 0; i < trains_.size(); ++i)
      ports[text_of(spiking_[i].name)] = arrays_of(std::exchange(trains_[i], {}));
    return ports;
  }

  /// The times, and then each channel.
  py::list take_arrays() {
    py::list arrays;
    const std::size_t samples = time_.size();
    arrays.append(array_of(std::move(time_)));
    for (std::size_t i = 0; i < channels_.size(); ++i) {
      const Shape& shape = channels_[i].shape;
      std::vector<std::size_t> axes{samples};
      if (shape.is_mosaic()) axes.insert(axes.end(), {std::size_t{1} * shape.height, std::size_t{1} * shape.width});
      if (shape.channels > 1) axes.push_back(shape.channels);
      arrays.append(array_of(std::move(blocks_[i]), axes));
    }
    return arrays;
  }

 private:
  const std::vector<Channel>& channels_;
  std::vector<double> time_;
  std::vector<std::vector<double>> blocks_;
  std::vector<Channel> spiking_;
  std::vector<std::vector<Spike>> trains_;
};

py::tuple run_from_python(const Pipeline& pipeline, py::handle check) {
  BlockSink sink{pipeline};
  std::vector<std::string> warnings;
  without_gil(
      [&] { pipeline.run({&sink}, polling(check), [&](const std::string& text) { warnings.push_back(text); }); });
  return py::make_tuple(sink.take_arrays(), sink.take_spikes(), texts_of(warnings));
}

py::dict units_of_channels(const Pipeline& pipeline) {
  py::dict units;
  for (const Channel& channel : pipeline.channels()) units[text_of(channel.name)] = text_of(channel.unit);
  return units;
}

}  // namespace

void bind_pipeline(py::module_& module) {
  module.def("names_a_file", names_a_file);
  module.def("suggestion", suggestion);
  module.def("read_pipeline", [](const std::string& file) {
    return py::bytes{without_gil([&] { return read_text_file(file, most_pipeline_bytes); })};
  });
  py::class_<Pipeline>{module, "Pipeline"}
      .def(py::init(&load_from_python))
      .def("title", [](const Pipeline& pipeline) { return text_of(pipeline.data().title); })
      .def("units", units_of_channels)
      .def("warnings", [](const Pipeline& pipeline) { return texts_of(pipeline.warnings()); })
      .def("run", run_from_python);
}

}  // namespace retinasc::python

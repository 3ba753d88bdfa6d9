#include <retinasc/studies/sweep.hpp>

#include "python/bindings.hpp"
#include "studies/sweep/arrays.hpp"

namespace retinasc::python {
namespace {

/// A path, its values, and the file in which they count as written.
using AxisFields = std::tuple<std::string, std::vector<std::string>, std::string>;
/// A run as Python holds it: its number, its error, its measures by channel and kind, and its traces by channel.
using RunFields = std::tuple<std::size_t, std::string, double, Array, Array>;

Sweep sweep_from_python(const Pipeline& pipeline, const std::vector<AxisFields>& varied, const Setting& trials,
                        const Setting& spike_window) {
  std::vector<SweepAxis> axes;
  axes.reserve(varied.size());
  for (const auto& [path, values, file] : varied) axes.push_back({path, values, place_in(file)});
  const Parameter window = parameter_of(spike_window);
  const py::gil_scoped_release released;
  return {pipeline, axes, static_cast<std::size_t>(parameter_of(trials).whole_number(trials_range)),
          SpikeWindow::parse(window.text, window.place)};
}

py::tuple fields_of(const SweepRun& run, bool with_traces) {
  std::vector<double> measures;
  for (const Measures& measured : run.measures)
    for (const MeasureKind& kind : measure_kinds) measures.push_back(measured.*kind.value);
  std::vector<double> traces;
  const std::size_t samples = with_traces && !run.traces.empty() ? run.traces[0].size() : 0;
  if (with_traces)
    for (const std::vector<double>& trace : run.traces) traces.insert(traces.end(), trace.begin(), trace.end());
  const std::size_t channels = run.measures.size();
  return py::make_tuple(run.index, py::bytes{run.error}, run.sample,
                        array_of(std::move(measures), {channels, measure_kinds.size()}),
                        array_of(std::move(traces), {channels, samples}));
}

SweepRun run_of(const RunFields& fields, std::size_t channels) {
  const auto& [index, error, sample, measures, traces] = fields;
  SweepRun run{index, error, sample};
  if (!error.empty()) return run;
  if (span_of(measures).size() != channels * measure_kinds.size())
    throw RunError{"a worker recorded other ports; it must see the same files as this process"};
  const std::size_t samples = span_of(traces).size() / std::max<std::size_t>(channels, 1);
  const double* value = measures.data();
  for (std::size_t channel = 0; channel < channels; ++channel) {
    Measures& measured = run.measures.emplace_back();
    for (const MeasureKind& kind : measure_kinds) measured.*kind.value = *value++;
    const std::span<const double> trace = span_of(traces).subspan(channel * samples, samples);
    if (samples > 0) run.traces.emplace_back(trace.begin(), trace.end());
  }
  return run;
}

/// `runs_of` takes the numbers of runs, and yields their fields.
auto dispatch_to(py::handle runs_of, std::size_t channels) {
  return [runs_of, channels](std::span<const std::size_t> wanted, const SweepOptions::Receiver& receive) {
    const py::gil_scoped_acquire held;
    for (const py::handle fields : runs_of(py::array_t<std::size_t>{std::ssize(wanted), wanted.data()}))
      receive(run_of(fields.cast<RunFields>(), channels));
  };
}

py::tuple fields_of(SweepArrays all, const std::vector<std::string>& notes) {
  py::list arrays;
  for (auto& [name, unit, shape, values] : all.arrays)
    arrays.append(py::make_tuple(text_of(name), text_of(unit), array_of(std::move(values), shape)));
  py::dict errors;
  for (const auto& [index, error] : all.errors) errors[py::int_{index}] = py::bytes{error};
  return py::make_tuple(array_of(std::move(all.time)), arrays, errors, texts_of(notes));
}

py::tuple run_sweep(const Sweep& sweep, const std::vector<Setting>& thresholds, bool traces,
                    const std::vector<std::string>& outputs, const std::optional<Setting>& workers, py::handle runs_of,
                    py::handle check) {
  const std::vector<Channel>& channels = sweep.grid().pipeline.channels();
  std::vector<std::string> notes;
  SweepOptions options{.thresholds = parameters_of(thresholds),
                       .progress = polling(check),
                       .warn = [&](const std::string& note) { notes.push_back(note); },
                       .keep_traces = traces};
  SweepCollector collector{sweep.grid(), thresholds_of(channels, options.thresholds), traces};
  options.replay = [&](const SweepRun& run) {
    collector.add(run);
    options.progress(1);  // Ctrl-C also stops the writing of the files.
  };
  if (workers) options.workers = static_cast<int>(parameter_of(*workers).whole_number(threads_range));
  if (!runs_of.is_none()) options.dispatch = dispatch_to(runs_of, channels.size());
  SweepArrays all = without_gil([&] {
    if (outputs.empty())
      sweep.run_all([&](const SweepRun& run) { collector.add(run); }, options);
    else
      sweep.write({outputs.begin(), outputs.end()}, options);
    return std::move(collector).finish();
  });
  return fields_of(std::move(all), notes);
}

py::list run_some(const Sweep& sweep, const std::vector<std::size_t>& indices, bool traces) {
  const std::vector<SweepRun> done = without_gil([&] {
    std::vector<SweepRun> all;
    sweep.run_some(indices, [&all](const SweepRun& run) { all.push_back(run); });
    return all;
  });
  py::list runs;
  for (const SweepRun& run : done) runs.append(fields_of(run, traces));
  return runs;
}

py::list axes_of(const Sweep& sweep) {
  py::list axes;
  for (const SweepGrid::Axis& axis : sweep.grid().axes)
    axes.append(py::make_tuple(
        axis.path, axis.numbers.empty() ? py::object{texts_of(axis.values)} : array_of(axis.numbers), axis.unit));
  return axes;
}

}  // namespace

void bind_sweep(py::module_& module) {
  module.def("axis_values", [](const std::string& text) { return texts_of(SweepAxis::parse(text).values); });
  py::class_<Sweep>{module, "Sweep"}
      .def(py::init(&sweep_from_python))
      .def("shape", [](const Sweep& sweep) { return sweep.grid().shape(); })
      .def("axes", axes_of)
      .def("name_of_run",
           [](const Sweep& sweep, std::size_t index) { return text_of(sweep.grid().name_of_run(index)); })
      .def("runs_at_once", [](const Sweep& sweep) { return without_gil([&] { return sweep.runs_at_once(); }); })
      .def("run_some", run_some)
      .def("run_all", run_sweep);
}

}  // namespace retinasc::python

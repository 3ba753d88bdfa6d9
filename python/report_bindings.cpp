// The studies that end in one report: bode, fit and calibrate.
#include <retinasc/studies/fit.hpp>

#include "python/bindings.hpp"
#include "studies/bode/bode_outputs.hpp"
#include "studies/calibrate/calibrate.hpp"
#include "studies/fit/fit_outputs.hpp"
#include "studies/fit/starts.hpp"
#include "studies/fit/summary.hpp"

namespace retinasc::python {
namespace {

std::vector<double> copy_of(const Array& array) { return {array.data(), array.data() + array.size()}; }

py::tuple bode_from_python(const Pipeline& pipeline, const std::string& from, const std::string& to,
                           const std::optional<Array>& frequencies, const std::vector<Setting>& range,
                           const std::vector<std::string>& outputs) {
  BodeRequest request{from, to};
  FrequencyGrid& grid = request.grid;
  for (const Parameter& given : parameters_of(range))
    if (given.name == "points")
      grid.points = static_cast<int>(given.whole_number(points_range));
    else
      (given.name == "lowest" ? grid.lowest : grid.highest) = hertz(given);
  if (frequencies) request.frequencies = copy_of(*frequencies);

  FrequencyResponse response = without_gil([&] { return write_bode(pipeline, request, outputs).response; });
  return py::make_tuple(array_of(std::move(response.frequency)), array_of(std::move(response.gain)),
                        array_of(std::move(response.phase)), response.unit);
}

/// A port, a column or values, and the unit of those.
using MatchFields = std::tuple<std::string, std::string, Array, std::string>;
/// A file or a name, times, matches, overrides, a table's settings, a window, and a pipeline of its own.
using RecordingFields = std::tuple<std::string, Array, std::vector<MatchFields>, std::vector<Setting>,
                                   std::vector<Setting>, std::vector<Setting>, const Pipeline*>;
/// A path and its bounds.
using FreeFields = std::tuple<std::string, std::string, std::string>;

/// From the settings `from` and `to`, either of which may be missing.
Range times_between(const std::vector<Setting>& ends) {
  Range times;
  for (const Parameter& end : parameters_of(ends))
    (end.name == "from" ? times.low : times.high) = end.number("s", unbounded);
  return times;
}

FitRequest::Data recording_of(const RecordingFields& fields) {
  const auto& [file, time, matches, overrides, table, window, pipeline] = fields;
  FitRequest::Data data{file, {}, parameters_of(overrides), parameters_of(table), copy_of(time)};
  for (const auto& [port, column, values, unit] : matches)
    data.matches.push_back({port, column, copy_of(values), unit});
  data.window = times_between(window);
  if (pipeline != nullptr) data.pipeline = *pipeline;
  return data;
}

py::tuple fields_of(const FitResult& result) {
  py::list estimates;
  for (const FitResult::Estimate& estimate : result.estimates)
    estimates.append(py::make_tuple(text_of(estimate.name), estimate.value, estimate.error, estimate.unit,
                                    estimate.start, estimate.exact_derivative));
  py::list traces;
  for (const FitResult::Trace& trace : result.traces)
    traces.append(py::make_tuple(text_of(trace.name), trace.unit, array_of(trace.time), array_of(trace.recorded),
                                 array_of(trace.model), array_of({trace.held_out.begin(), trace.held_out.end()}),
                                 trace.r_squared.fitted, trace.r_squared.held_out));
  return py::make_tuple(estimates, traces, result.r_squared.fitted, result.r_squared.held_out, result.converged,
                        text_of(fitting::summary(result)), texts_of(result.warnings), result.starts,
                        result.starts_at_best);
}

py::tuple fit_from_python(const Pipeline& pipeline, const std::vector<RecordingFields>& recordings,
                          const std::vector<FreeFields>& free, bool offset,
                          const std::vector<std::vector<Setting>>& held_out, const Setting& iterations,
                          const Setting& starts, const std::vector<std::string>& outputs, py::handle check) {
  FitRequest request{
      .offset = offset,
      .most_iterations = static_cast<int>(parameter_of(iterations).whole_number(fitting::iterations_range)),
      .progress = polling(check),
      .starts = static_cast<int>(parameter_of(starts).whole_number(fitting::starts_range))};
  for (const RecordingFields& fields : recordings) request.recordings.push_back(recording_of(fields));
  for (const auto& [path, lowest, highest] : free) request.free.push_back({path, lowest, highest});
  for (const std::vector<Setting>& ends : held_out) request.held_out.push_back(times_between(ends));

  return fields_of(without_gil([&] {
    ReportFiles<FitResult> files = fitting::open_outputs(outputs, pipeline, request);
    FitResult result = fit(pipeline, request);
    files.write(result);
    return result;
  }));
}

py::tuple calibrate_from_python(const std::vector<std::pair<std::string, std::string>>& settings) {
  Parameters given;
  for (const auto& [name, value] : settings) given.emplace_back(name, value);
  const CalibrationReport report = without_gil([&] { return calibrate(given, false); });
  py::list rows;
  for (const CalibrationReport::Row& row : report.rows) rows.append(py::make_tuple(row.receptor, row.isomerisations));
  return py::make_tuple(rows, report.unit, texts_of(report.left_out), texts_of(report.assumptions),
                        text_of(report.yaml), text_of(report.text), texts_of(report.warnings));
}

}  // namespace

void bind_reports(py::module_& module) {
  module.def("bode", bode_from_python);
  module.def("fit", fit_from_python);
  module.def("calibrate", calibrate_from_python);
}

}  // namespace retinasc::python

#include "studies/fit/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/tables/table.hpp"
#include "formats/tables/table_settings.hpp"
#include "pipeline/file/paths.hpp"
#include "pipeline/loader/run_limits.hpp"
#include "pipeline/sources/given_model.hpp"
#include "support/text/text.hpp"

namespace retinasc::fitting {
namespace {

/// Keeps the samples of a run, and of a mosaic only its mean.
struct SampleStore final : Sink {
  explicit SampleStore(std::size_t channels) : columns(channels) {}

  void sample(double /*time*/, std::span<const double> values) override {
    for (std::size_t i = 0; i < values.size(); ++i) columns[i].push_back(values[i]);
  }

  Columns columns;
};

Vector interpolated(const Vector& samples, double grid, Vector times) {
  for (double& time : times) {
    const double position = time / grid;
    const std::size_t before = std::min(static_cast<std::size_t>(position), samples.size() - 2);
    time = std::lerp(samples[before], samples[before + 1], position - static_cast<double>(before));
  }
  return times;
}

/// The `file` sources, at any depth, that read `table`.
std::vector<const Interface*> readers_of(const std::filesystem::path& table, const Interface& owner,
                                         const Network& network) {
  std::vector<const Interface*> readers;
  for (const Interface& module : owner.modules)
    std::ranges::copy(readers_of(table, module, network), std::back_inserter(readers));
  std::error_code missing;
  if (const Parameter* path = find_named(owner.given, "path");
      path != nullptr && network.stages[owner.stage].data().type == "file" &&
      std::filesystem::equivalent(path_named_by(*path), table, missing))
    readers.push_back(&owner);
  return readers;
}

TableOptions layout_of(const FitRequest::Data& data, const PipelineData& pipeline) {
  TableOptions options;
  if (const auto readers = readers_of(data.file, pipeline.interface, pipeline.network); !readers.empty())
    for (const Parameter& given : readers[0]->given) take_layout(given, options);
  for (const Parameter& given : data.table)
    if (!take_layout(given, options))
      throw InputError{given.name_place, "a table has no setting '" + given.name + "'" +
                                             suggestion(given.name, {"time_column", "time_unit", "rate", "decimal"})};
  return options;
}

const std::string& column_of(const FitRequest::Match& match) {
  return match.column.empty() ? match.port : match.column;
}

TimeSeries series_in_memory(const FitRequest::Data& data, const FitRequest::Match& match) {
  const Place place{match.port + " in " + data.file.string()};
  check_times(data.time, match.values.size(), place);
  check_finite(match.values, "values", place);
  TimeSeries series{data.time, match.values};
  if (!match.unit.empty()) series.unit = unit_named_by({"unit", match.unit, place, place});
  return series;
}

TimeSeries rows_in_window(TimeSeries series, const Range& window, const Place& file) {
  // A time in ms in a table is rounded differently from the same time in the window.
  const Range times = within(window.low - 1e-12, window.high + 1e-12);
  const std::string span = readable(series.time[0]) + " to " + readable(series.time.back()) + " s";
  std::size_t kept = 0;
  for (std::size_t row = 0; row < series.time.size(); ++row) {
    if (!times.contains(series.time[row])) continue;
    series.time[kept] = series.time[row];
    series.values[kept++] = series.values[row];
  }
  if (kept == 0)
    throw InputError{file, fmt::format("no row lies in the window, {} to {} s; the recording goes from {}",
                                       readable(window.low), readable(window.high), span)};
  series.time.resize(kept);
  series.values.resize(kept);
  return series;
}

/// What takes a column's values to the unit of its port.
double unit_factor(const TimeSeries& series, const Unit& port_unit, const FitRequest::Match& match, const Place& file) {
  if (!series.unit) return 1;
  if (!series.unit->same_dimension(port_unit))
    throw InputError{file, fmt::format("the column '{}' is in {}, but {} is in {}; match it to another port",
                                       column_of(match), series.unit->text(), match.port, port_unit.text())};
  return series.unit->convert(1, port_unit);
}

/// Whether two runs differ by less than a thousandth of each port's standard deviation.
bool runs_agree(const Columns& coarse, const Columns& fine) {
  return std::ranges::equal(coarse, fine, [](Vector change, const Vector& better) {
    std::ranges::transform(change, better, change.begin(), std::minus{});
    return dot(change, change) <= 1e-6 * scatter(better);
  });
}

}  // namespace

double mean(const Vector& values) {
  return values.empty() ? 0 : std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double scatter(const Vector& values) {
  const double centre = mean(values);
  double sum = 0;
  for (const double value : values) sum += (value - centre) * (value - centre);
  return sum;
}

Vector rows_of(const Vector& values, const FitResult::Trace& trace, bool held_out) {
  Vector rows;
  for (std::size_t row = 0; row < values.size(); ++row)
    if (trace.held_out[row] == held_out) rows.push_back(values[row]);
  return rows;
}

Pipeline pipeline_for(const Pipeline& shared, const FitRequest& request, std::size_t index) {
  const FitRequest::Data& recording = request.recordings[index];
  const Pipeline pipeline = recording.pipeline.value_or(shared);
  const PipelineData& data = pipeline.data();
  Parameters overrides;
  if (index > 0 && recording.time.empty())
    for (const Interface* reader : readers_of(request.recordings[0].file, data.interface, data.network))
      overrides.emplace_back(data.network.stages[reader->stage].name + ".path", recording.file.string());
  for (const Parameter& given : recording.overrides) {
    if (std::ranges::count(request.free, given.name, &FitRequest::Free::path) > 0)
      throw InputError{given.place, given.name + " is free, so it cannot also be set for one recording"};
    overrides.push_back(given);
  }
  return overrides.empty() ? pipeline : pipeline.with(overrides);
}

Experiment::Experiment(const Pipeline& pipeline, const FitRequest& request, std::size_t index,
                       const std::vector<Unknown>& unknowns, WarningHandler warn)
    : pipeline_{pipeline_for(pipeline, request, index)}, progress_{request.progress}, warn_{std::move(warn)} {
  const FitRequest::Data& data = request.recordings[index];
  check_complete(pipeline_.data());
  read(data, request.held_out);
  fitted_times_ = rows_of(traces_[0].time, traces_[0], false);
  if (fitted_times_.empty())
    throw InputError{{data.file}, "every row is held out, which leaves none to fit; hold out less"};

  std::vector<std::string> ports;
  for (const FitRequest::Match& match : data.matches) {
    if (std::ranges::count(ports, match.port) > 0)
      throw InputError{{data.file}, match.port + " is matched twice; name the file again for a second column"};
    ports.push_back(match.port);
  }
  run_settings_.emplace_back("record", join(ports));
  choose_grid();
  exact_.emplace(pipeline_, unknowns, std::move(ports));
}

void Experiment::read(const FitRequest::Data& data, const std::vector<Range>& held_out) {
  const Place file{data.file};
  if (data.matches.empty()) throw InputError{file, "no column is matched to a port, as in cell.current=COLUMN"};
  const PipelineData& model = pipeline_.data();
  // Times in a table and the duration are rounded differently.
  const Range run_times = within(0, model.duration + 1e-9);
  TableOptions options = layout_of(data, model);
  for (const FitRequest::Match& match : data.matches) {
    const Unit unit = model.network.output_unit(find_output(model.interface, match.port, {}));
    options.column = match.column;
    const TimeSeries series = rows_in_window(
        data.time.empty() ? read_time_series(data.file, options) : series_in_memory(data, match), data.window, file);
    const double factor = unit_factor(series, unit, match, file);
    FitResult::Trace& trace = traces_.emplace_back();
    const bool numbered = column_of(match).find_first_not_of("0123456789") == std::string::npos;
    trace.name = (numbered ? "column " : "") + column_of(match) + " in " + data.file.filename().string();
    trace.unit = unit.text();
    for (std::size_t row = 0; row < series.time.size(); ++row) {
      const double time = series.time[row];
      if (!run_times.contains(time)) continue;
      trace.time.push_back(time);
      trace.recorded.push_back(factor * series.values[row]);
      trace.held_out.push_back(std::ranges::any_of(held_out, [&](const Range& times) { return times.contains(time); }));
    }
    const std::string spans =
        fmt::format("it goes from {} to {} s, and the run from 0 to {} s", readable(series.time[0]),
                    readable(series.time.back()), readable(model.duration));
    if (trace.time.empty()) throw InputError{file, "the recording does not overlap the run: " + spans};
    if (const std::size_t outside = series.time.size() - trace.time.size(); outside > 0 && traces_.size() == 1)
      warn_(file.prefix(
          fmt::format("{} of the recording's {} rows are left out: {}", outside, series.time.size(), spans)));
  }
}

/// Halves the pipeline's `sample` for as long as that changes what is interpolated, or until it is finer than the rows.
void Experiment::choose_grid() {
  grid_ = pipeline_.options().sample;
  if (pipeline_.data().needs_clock()) return;  // It has no values between the edges.
  run_settings_.emplace_back("simulation.timing", "event");
  const Vector& times = traces_[0].time;
  const double finest = std::min(grid_, (times.back() - times[0]) / static_cast<double>(times.size())) / 2;
  Columns coarse = run({}, times, grid_);
  for (int halvings = 0; halvings < 10 && grid_ > finest; ++halvings) {
    const double half = to_seconds(to_ticks(grid_ / 2));
    Columns fine = run({}, times, half);
    if (runs_agree(coarse, fine)) return;
    grid_ = half;
    coarse = std::move(fine);
  }
}

Columns Experiment::predict(const Parameters& values, Rows rows) const {
  return run(values, rows == Rows::fitted ? fitted_times_ : traces_[0].time, grid_);
}

std::vector<Columns> Experiment::derivatives(const Vector& point) const {
  const auto count = static_cast<std::size_t>(fitted_times_.back() / grid_) + 2;
  std::vector<Columns> derivatives = exact_->at(point, grid_, count, progress_);
  for (Columns& ports : derivatives)
    for (Vector& samples : ports) samples = interpolated(samples, grid_, fitted_times_);
  return derivatives;
}

Columns Experiment::run(Parameters values, const Vector& times, double grid) const {
  values.insert(values.end(), run_settings_.begin(), run_settings_.end());
  values.emplace_back("simulation.sample", grid);
  values.emplace_back("simulation.duration", (std::floor(times.back() / grid) + 1) * grid);
  const Pipeline trial = pipeline_.with(values);
  SampleStore store{traces_.size()};
  for (Vector& samples : store.columns) samples.reserve(samples_to_keep(trial.data(), Kept::means));
  trial.run({&store}, progress_, warn_);
  for (Vector& samples : store.columns) samples = interpolated(samples, grid, times);
  return std::move(store.columns);
}

}  // namespace retinasc::fitting

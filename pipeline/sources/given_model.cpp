#include "pipeline/sources/given_model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formats/frame_shape.hpp"
#include "formats/tables/table_settings.hpp"
#include "models/spatial/lengths.hpp"
#include "pipeline/sources/numbered_frames.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

using GivenBuilder = std::function<Model(const Parameters&)>;

std::vector<double> times_of_entries(const GivenSource& source, std::size_t count, double sample, const Place& place) {
  if (source.rate && !source.times.empty()) throw InputError{place, "it has both times and a rate; give one"};
  if (source.rate && !(std::isfinite(*source.rate) && *source.rate > 0))
    throw InputError{place, "the rate must be above 0, but is " + readable(*source.rate)};
  if (!source.times.empty()) {
    check_times(source.times, count, place);
    return {source.times.begin(), source.times.end()};
  }
  std::vector<double> times(count);
  for (std::size_t i = 0; i < count; ++i)
    times[i] =
        source.rate ? static_cast<double>(i) / *source.rate : static_cast<double>(i) * to_seconds(to_ticks(sample));
  return times;
}

std::optional<Unit> unit_of_source(const GivenSource& source, const Place& place) {
  if (source.unit.empty()) return std::nullopt;
  return unit_named_by({"unit", source.unit, place, place});
}

GivenBuilder given_trace(const GivenSource& source, const Parameter& type, double sample) {
  check_finite(source.values, "values", type.place);
  const auto series =
      std::make_shared<const TimeSeries>(TimeSeries{times_of_entries(source, source.values.size(), sample, type.place),
                                                    {source.values.begin(), source.values.end()},
                                                    unit_of_source(source, type.place)});
  return [series, name = type.text, linear = source.linear](const Parameters& parameters) {
    Model m{name, "A trace from memory. The first and last values hold outside it."};
    const Unit scale_unit = unit_given(parameters, "scale");
    const Expr scale = m.parameter("scale", 1, scale_unit, unbounded, "multiplies the values; may have a unit");
    m.setting("floor", "", "raises lower values to this one");
    std::vector<double> values = series->values;
    if (const Parameter* floor = find_named(parameters, "floor")) {
      const double least = series->unit ? floor->number(*series->unit, unbounded) : floor->quantity().value;
      for (double& value : values) value = std::max(value, least);
    }
    const Unit unit = series->unit.value_or(scale_unit.dimensionless() ? "any" : "1");
    m.output("out", scale * m.samples(series->time, std::move(values), unit, linear));
    return m;
  };
}

std::vector<Frame> frames_of_source(const GivenSource& source, const Place& place) {
  const Shape shape = shape_of_array(source.dimensions, ArrayAxes::moving, {source.name, place});
  if (source.values.size() % shape.cells() != 0 || source.values.size() / shape.cells() != source.dimensions[0])
    throw InputError{place, fmt::format("its {} values do not make the shape ({})", source.values.size(),
                                        fmt::join(source.dimensions, ", "))};
  std::vector<Frame> frames;
  for (std::size_t index = 0; index < source.dimensions[0]; ++index) {
    const std::span<const double> values = source.values.subspan(index * shape.cells(), shape.cells());
    if (const auto fault = first_not_finite(shape, values))
      throw InputError{place, fmt::format("it holds {} in frame {}", *fault, index)};
    frames.emplace_back(shape, std::vector<double>{values.begin(), values.end()});
  }
  return frames;
}

Frame scaled_frame(const Frame& frame, double scale) {
  if (scale == 1) return frame;
  std::vector<double> values{frame.values().begin(), frame.values().end()};
  for (double& value : values) value *= scale;
  return {frame.shape(), std::move(values)};
}

GivenBuilder given_movie(const GivenSource& source, const Parameter& type, double sample) {
  if (source.linear) throw InputError{type.place, "a movie's frames are held, so its interpolation cannot be linear"};
  const auto frames = std::make_shared<const std::vector<Frame>>(frames_of_source(source, type.place));
  const std::vector<double> starts = times_of_entries(source, frames->size(), sample, type.place);
  const FrameTimes times = source.rate ? FrameTimes::at_rate(*source.rate, frames->size()) : FrameTimes::listed(starts);
  const Unit unit = unit_of_source(source, type.place).value_or("any");
  return [frames, times, unit, name = type.text](const Parameters& parameters) {
    Model m{name, "Frames from memory. The last frame holds."};
    const Expr scale = m.parameter("scale", 1, "1", unbounded, "multiplies the values");
    models::declare_scale(m, parameters);
    m.set(parameters);
    const FrameMaker make = [frames, by = m.value(scale)](std::size_t index) {
      return scaled_frame((*frames)[index], by);
    };
    m.output_frames("out", unit,
                    numbered_frames(frames->front().shape(), times, [make](double) { return FrameMaker{make}; }));
    return m;
  };
}

}  // namespace

void check_finite(std::span<const double> values, const std::string& what, const Place& place) {
  const auto fault = std::ranges::find_if_not(values, [](double value) { return std::isfinite(value); });
  if (fault != values.end())
    throw InputError{place, fmt::format("the {} hold {} at index {}", what, std::isnan(*fault) ? "NaN" : "infinity",
                                        fault - values.begin())};
}

void check_times(std::span<const double> times, std::size_t count, const Place& place) {
  if (times.size() != count)
    throw InputError{place, fmt::format("there are {} times for {} values; give one for each", times.size(), count)};
  check_finite(times, "times", place);
  if (const auto fault = std::ranges::is_sorted_until(times); fault != times.end())
    throw InputError{place, fmt::format("the times decrease at index {}", fault - times.begin())};
}

GivenBuilder given_model(const GivenSource& source, const Parameter& type, double sample) {
  if (source.values.empty()) throw InputError{type.place, "the array is empty"};
  if (source.dimensions.size() == 2 || source.dimensions.size() > 4)
    throw InputError{type.place, fmt::format("the array has the shape ({}), but a trace is (time), and a movie is "
                                             "(time, y, x) or (time, y, x, channel)",
                                             fmt::join(source.dimensions, ", "))};
  return (source.dimensions.size() > 2 ? given_movie : given_trace)(source, type, sample);
}

}  // namespace retinasc

#include "traces.hpp"

#include <cstdlib>
#include <numeric>
#include <stdexcept>

#include "figures/plots/trace_thinner.hpp"
#include "support/text/text.hpp"

namespace papers {

retinasc::Pipeline load(std::string_view config, const retinasc::Parameters& overrides) {
  auto pipeline = retinasc::Pipeline::load(fmt::format("{}/configs/{}.yaml", RETINASC_SOURCE_DIR, config), overrides);
  if (!pipeline.warnings().empty()) throw std::runtime_error{pipeline.warnings().front()};
  return pipeline;
}

Recording run(std::string_view config, const retinasc::Parameters& overrides) { return load(config, overrides).run(); }

std::filesystem::path data_folder() {
  const char* named = std::getenv("RETINASC_DATA");
  return named != nullptr ? named : RETINASC_SOURCE_DIR "/../shared/data";
}

Recording excerpt(const Recording& whole, double begin, double end) {
  const auto first = std::lower_bound(whole.time.begin(), whole.time.end(), begin) - whole.time.begin();
  const auto last = std::upper_bound(whole.time.begin(), whole.time.end(), end) - whole.time.begin();
  Recording part{.time = Trace(whole.time.begin() + first, whole.time.begin() + last), .channels = whole.channels};
  for (const Trace& values : whole.values) part.values.emplace_back(values.begin() + first, values.begin() + last);
  return part;
}

Trace mapped(Samples values, const std::function<double(double)>& function) {
  Trace results(values.size());
  std::transform(values.begin(), values.end(), results.begin(), function);
  return results;
}

Trace divided(Samples values, double divisor) {
  return mapped(values, [&](double value) { return value / divisor; });
}

double lowest(Samples values) { return *std::min_element(values.begin(), values.end()); }

double highest(Samples values) { return *std::max_element(values.begin(), values.end()); }

double mean(Samples values) { return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size()); }

double covariance(Samples a, Samples b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size()) - mean(a) * mean(b);
}

double deviation(Samples values) { return std::sqrt(covariance(values, values)); }

double correlation(Samples a, Samples b) { return covariance(a, b) / (deviation(a) * deviation(b)); }

double largest_gap(Samples a, Samples b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double gap = std::abs(a[i] - b[i]);
    if (gap > largest || std::isnan(gap)) largest = gap;
  }
  return largest;
}

double relative_gap(Samples values, Samples reference) {
  return largest_gap(values, reference) / (highest(reference) - lowest(reference));
}

double crossing_time(Samples time, Samples values, double level) {
  for (std::size_t i = 1; i < values.size(); ++i)
    if ((values[i - 1] < level) != (values[i] < level))
      return std::lerp(time[i - 1], time[i], (level - values[i - 1]) / (values[i] - values[i - 1]));
  return NAN;
}

Pulse::Pulse(Samples time, Samples values) {
  const Trace size = mapped(values, [&](double value) { return std::abs(value - values.front()); });
  const std::size_t top = std::max_element(size.begin() + 1, size.end() - 1) - size.begin();
  height = size[top];
  // The vertex of the parabola through the three highest samples.
  const double shift = (size[top - 1] - size[top + 1]) / (2 * (size[top - 1] - 2 * height + size[top + 1]));
  peak_time = std::lerp(time[top], time[top + 1], shift);
  half_recovery_time = crossing_time(time.subspan(top), Samples{size}.subspan(top), height / 2);
  half_width = half_recovery_time - crossing_time(time, size, height / 2);
}

Estimate by_batches(std::size_t size, const std::function<double(std::size_t, std::size_t)>& statistic) {
  constexpr std::size_t batches = 25;
  Trace values(batches);
  for (std::size_t i = 0; i < batches; ++i) values[i] = statistic(i * (size / batches), size / batches);
  return {statistic(0, size), deviation(values) / std::sqrt(batches - 1)};
}

Check consistent(std::string what, const Estimate& estimate, double expected) {
  return near(std::move(what), estimate.value, expected, 4 * estimate.error);
}

double over_spectrum(const std::function<double(Complex)>& density) {
  // Equal steps in the logarithm of the frequency, from 1e-5 to 1e4 rad/s.
  constexpr double step = 0.005;
  double sum = 0;
  for (int i = -2300; i < 1850; ++i) {
    const double omega = std::exp(i * step);
    sum += density({0, omega}) * omega * step;
  }
  return sum / std::numbers::pi;
}

Figure::Series curve(std::string name, Samples x, Samples y, Figure::Style style) {
  retinasc::TraceThinner thinner{400};
  for (std::size_t i = 0; i < x.size(); ++i) thinner.add(x[i], y[i]);
  Figure::Series series = thinner.series(std::move(name));
  series.style = style;
  return series;
}

Figure against_time(std::string title, std::vector<Figure::Panel> panels) {
  return {std::move(title), {"Time", "s"}, std::move(panels)};
}

std::string percent(double share, int decimals) { return fmt::format("{:.{}f} %", 100 * share, decimals); }

std::string within(double error, double bound) {
  return error <= bound ? "within " + retinasc::readable(bound) : "off by " + retinasc::readable(error, 2);
}

}  // namespace papers

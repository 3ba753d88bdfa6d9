#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ostream>

#include "figures/plots/appearance.hpp"
#include "figures/plots/axis_scale.hpp"
#include "figures/plots/spike_figures.hpp"
#include "figures/plots/terminal_summary.hpp"
#include "figures/plots/traces.hpp"
#include "support/text/escape.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// A grid of Braille characters, each 2 dots wide and 4 high.
class BraillePlot {
 public:
  static constexpr int rows = 3;

  BraillePlot(const Figure::Series& trace, ValueRange range, int columns)
      : columns_{columns}, cells_(static_cast<std::size_t>(rows) * columns) {
    const AxisScale x_scale{{trace.x.front(), trace.x.back()}, false, 0};
    const AxisScale y_scale{range, false, 0};
    const auto dot_at = [&](std::size_t i) {
      const double height = range.flat() ? 0.5 : y_scale.fraction(trace.y[i]);
      return Dot{x_scale.fraction(trace.x[i]) * (2 * columns - 1), (1 - height) * (4 * rows - 1)};
    };
    for (std::size_t i = 0; i < trace.x.size(); ++i) line(dot_at(i == 0 ? 0 : i - 1), dot_at(i));
  }

  std::string row(int index) const {
    std::string text;
    for (int column = 0; column < columns_; ++column) {
      const int dots = cells_[index * columns_ + column];  // U+2800 + dots, in UTF-8
      text += {'\xE2', static_cast<char>(0xA0 | dots >> 6), static_cast<char>(0x80 | (dots & 0x3F))};
    }
    return text;
  }

 private:
  struct Dot {
    double x;
    double y;
  };

  void line(Dot from, Dot to) {
    constexpr std::array<std::array<int, 2>, 4> bits{{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}};
    const int steps = 1 + static_cast<int>(std::max(std::abs(to.x - from.x), std::abs(to.y - from.y)));
    for (int step = 0; step <= steps; ++step) {
      const double along = static_cast<double>(step) / steps;
      const long x = std::lround(std::lerp(from.x, to.x, along));
      const long y = std::lround(std::lerp(from.y, to.y, along));
      cells_[y / 4 * columns_ + x / 2] |= bits[y % 4][x % 2];
    }
  }

  int columns_;
  std::vector<int> cells_;
};

/// Enough digits to tell the ends of the range apart.
int digits_to_resolve(ValueRange range) {
  int digits = 5;
  while (!range.flat() && readable(range.low, digits - 1) == readable(range.high, digits - 1)) ++digits;
  return digits;
}

std::string plot_with_range(const Figure::Series& trace, const std::string& its_unit, int plot_columns, int columns) {
  ValueRange range;
  for (const double value : trace.y) range.include(value);
  const BraillePlot plot{trace, range, plot_columns};
  const int digits = digits_to_resolve(range);
  const std::string unit = printable(shown_unit(its_unit));
  const auto row = [&](int index, std::string_view label, double value) {
    return fmt::format("  {}  {:5} {}{}{}\n", plot.row(index), label, readable(value, digits), unit.empty() ? "" : " ",
                       unit);
  };
  return shortened(printable(trace.name), columns) + '\n' + row(0, "max", range.high) +
         row(1, "final", trace.y.back()) + row(2, "min", range.low);
}

std::string time_ruler(const Figure::Series& trace, int plot_columns) {
  const std::string start = readable(trace.x.front()) + " s ";
  const std::string end = readable(trace.x.back()) + " s";
  return fmt::format("  {}{:>{}}\n", start, end, std::max(0, plot_columns - static_cast<int>(start.size())));
}

}  // namespace

std::unique_ptr<Sink> terminal_summary(const Overview& overview, int columns, std::ostream& out) {
  constexpr int room_for_numbers = 30;
  const int plot_columns = std::clamp(columns - room_for_numbers, 8, 90);
  const auto print = [&out, channels = overview.channels, plot_columns, columns](const Traces& traces,
                                                                                 const SpikeSummaries& spikes) {
    if (traces.empty() || traces.front().x.empty()) return;
    for (std::size_t i = 0; i < traces.size(); ++i)
      out << plot_with_range(traces[i], channels[i].unit, plot_columns, columns);
    for (const SpikeSummary& port : spikes.ports)
      for (Figure::Series& rate : rate_series(port)) {
        rate.name = "rate of " + rate.name;
        out << plot_with_range(rate, "/s", plot_columns, columns);
      }
    out << time_ruler(traces.front(), plot_columns) << std::flush;
  };
  return trace_sink(overview, 500, 0, print);
}

}  // namespace retinasc

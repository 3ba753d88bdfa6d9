#include "figures/plots/figure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/plots/appearance.hpp"
#include "figures/plots/axis_scale.hpp"
#include "figures/plots/svg.hpp"

namespace retinasc {
namespace {

// In px. The width is that of two columns in a journal, 180 mm.
constexpr double figure_width = 680;
constexpr double plot_right = figure_width - 28;
constexpr double legend_row_height = 17;
constexpr double legend_key_width = 26;
constexpr int most_y_ticks = 6;

bool fits_axis(double value, const Figure::Axis& axis) { return std::isfinite(value) && (!axis.log || value > 0); }

/// Markers are round dots, which a path draws for a line of no length.
std::string series_stroke(const std::string& path, Figure::Style style, const std::string& colour) {
  if (style == Figure::Style::ticks) return fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"{}\"/>\n", path, colour);
  return fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round" {}/>)"
                     "\n",
                     path, colour, style == Figure::Style::markers ? 5.5 : 1.5,
                     style == Figure::Style::dashed ? R"(stroke-dasharray="6 4")" : R"(stroke-linecap="round")");
}

Figure::Style drawn_style(const Figure::Series& series) {
  return series.x.size() == 1 && series.style != Figure::Style::ticks ? Figure::Style::markers : series.style;
}

/// A raster's axis labels its rows, and nothing between them.
std::vector<AxisScale::Tick> y_ticks(const Figure::Panel& panel, const AxisScale& scale) {
  std::vector<AxisScale::Tick> ticks =
      scale.ticks(panel.rows > 0 ? std::min(panel.rows + 1, most_y_ticks) : most_y_ticks);
  if (panel.rows > 0)
    std::erase_if(ticks, [&](const AxisScale::Tick& tick) {
      return panel.rows == 1 || tick.value < 0 || tick.value >= panel.rows;
    });
  return ticks;
}

/// Draws from the top down.
class FigurePainter {
 public:
  explicit FigurePainter(const Figure& figure)
      : figure_{figure}, panel_height_{figure.panels.size() == 1 ? 280.0 : 140.0} {
    ValueRange x_range;
    for (const Figure::Panel& panel : figure.panels) {
      y_scales_.emplace_back(measure(panel, x_range), panel.y.log, 0.06);
      for (const auto& tick : y_ticks(panel, y_scales_.back()))
        left_ = std::max(left_, 42 + svg_text_width(tick.label, 11));
    }
    x_scale_ = {x_range, figure.x.log, 0};
    choose_x_ticks();
  }

  std::string paint() {
    if (!figure_.title.empty()) title();
    for (std::size_t i = 0; i < figure_.panels.size(); ++i) {
      legend(figure_.panels[i]);
      axes(figure_.panels[i], y_scales_[i]);
      curves(figure_.panels[i], y_scales_[i]);
      top_ += panel_height_ + 16;
    }
    x_labels();
    return svg_document(figure_width, top_ + 36, figure_.title, body_);
  }

 private:
  bool drawable(const Figure::Panel& panel, const Figure::Series& series, std::size_t i) const {
    return fits_axis(series.x[i], figure_.x) && fits_axis(series.y.at(i), panel.y);
  }

  /// The panel's range in y. Widens `x_range` too.
  ValueRange measure(const Figure::Panel& panel, ValueRange& x_range) const {
    ValueRange y_range = panel.rows > 0 ? ValueRange{-0.5, panel.rows - 0.5} : ValueRange{};
    if (panel.from_zero) y_range.include(0);
    for (const Figure::Series& series : panel.series) {
      for (std::size_t i = 0; i < series.x.size(); ++i) {
        if (!drawable(panel, series, i)) continue;
        x_range.include(series.x[i]);
        y_range.include(series.y[i]);
      }
    }
    return y_range;
  }

  void choose_x_ticks() {
    double widest = 1;
    for (const auto& tick : x_scale_.ticks(10)) widest = std::max(widest, svg_text_width(tick.label, 11));
    x_ticks_ = x_scale_.ticks(std::clamp(static_cast<int>((plot_right - left_) / (widest + 16)), 3, 10));
  }

  double x_at(double value) const { return std::lerp(left_, plot_right, x_scale_.fraction(value)); }
  double y_at(double value, const AxisScale& scale) const { return top_ + panel_height_ * (1 - scale.fraction(value)); }

  void title() {
    const double room = plot_right - left_;
    const double size = std::clamp(std::floor(room / svg_text_width(figure_.title, 1.1)), 11.0, 15.0);
    body_ += svg_text({left_, top_ + 14}, svg_fitted(figure_.title, room, size),
                      fmt::format(R"(font-size="{}" font-weight="bold")", size));
    top_ += 28;
  }

  std::string legend_key(Figure::Style style, double x) const {
    if (style == Figure::Style::ticks) return fmt::format("M{:.1f} {:.1f}v10m5 -10v10m7 -10v10", x + 5, top_ + 2);
    const bool dot = style == Figure::Style::markers;
    return fmt::format("M{:.1f} {:.1f}h{}", x + (dot ? 12 : 2), top_ + 7, dot ? 0 : 17);
  }

  /// Above its panel, where it cannot cover data.
  void legend(const Figure::Panel& panel) {
    double column = 0;
    for (const Figure::Series& series : panel.series) column = std::max(column, svg_text_width(series.name, 11));
    if (column == 0) return;
    column = std::min(column + legend_key_width + 10, plot_right - left_);
    double x = left_;
    for (std::size_t i = 0; i < panel.series.size(); ++i) {
      const Figure::Series& series = panel.series[i];
      if (series.name.empty()) continue;
      if (x + column > plot_right + 1) {
        x = left_;
        top_ += legend_row_height;
      }
      body_ +=
          series_stroke(legend_key(drawn_style(series), x), drawn_style(series), series_colour(i, panel.series.size()));
      body_ += svg_text({x + legend_key_width, top_ + 11}, svg_fitted(series.name, column - legend_key_width, 11),
                        R"(font-size="11")");
      x += column;
    }
    top_ += legend_row_height + 4;
  }

  void axes(const Figure::Panel& panel, const AxisScale& scale) {
    const double bottom = top_ + panel_height_;
    std::string lines = fmt::format("M{:.1f} {:.1f}V{:.1f}H{:.1f}", left_, top_, bottom, plot_right);
    std::string grid;
    for (const auto& [value, label] : x_ticks_)
      lines += fmt::format("M{:.1f} {:.1f}v{}", x_at(value), bottom, label.empty() ? 2.5 : 5);
    for (const auto& [value, label] : y_ticks(panel, scale)) {
      const double y = y_at(value, scale);
      lines += fmt::format("M{:.1f} {:.1f}h{}", left_, y, label.empty() ? -2.5 : -5);
      if (label.empty()) continue;
      grid += fmt::format("M{:.1f} {:.1f}H{:.1f}", left_, y, plot_right);
      body_ += svg_text({left_ - 8, y + 4}, label, R"(font-size="11" text-anchor="end")");
    }
    body_ += fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#e8ebee\"/>\n", grid);
    body_ += fmt::format("<path d=\"{}\" fill=\"none\" stroke=\"#47525e\"/>\n", lines);
    y_caption(panel.y);
  }

  void y_caption(const Figure::Axis& axis) {
    const double room = panel_height_ + 16;
    const std::string whole = axis_caption(axis);
    const auto line = [&](double x, const std::string& text) {
      body_ += svg_text({-(top_ + panel_height_ / 2), x}, svg_fitted(text, room),
                        R"svg(transform="rotate(-90)" text-anchor="middle")svg");
    };
    if (svg_text_width(whole) <= room || shown_unit(axis.unit).empty()) return line(22, whole);
    line(14, axis.label);
    line(28, "(" + shown_unit(axis.unit) + ")");
  }

  void curves(const Figure::Panel& panel, const AxisScale& scale) {
    for (std::size_t i = 0; i < panel.series.size(); ++i)
      body_ += series_stroke(curve(panel, panel.series[i], scale), drawn_style(panel.series[i]),
                             series_colour(i, panel.series.size()));
  }

  std::string curve(const Figure::Panel& panel, const Figure::Series& series, const AxisScale& scale) const {
    std::string path;
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      if (!drawable(panel, series, i)) continue;
      if (series.style == Figure::Style::ticks) {
        const double length = std::clamp(0.7 * panel_height_ / panel.rows, 1.7, 40.0);  // as in plot.js
        path += fmt::format("M{:.2f} {:.1f}v{:.1f}", x_at(series.x[i]), y_at(series.y[i], scale) - length / 2, length);
        continue;
      }
      const bool joined = series.style != Figure::Style::markers && i > 0 && drawable(panel, series, i - 1);
      path += fmt::format("{}{:.2f} {:.2f}{}", joined ? 'L' : 'M', x_at(series.x[i]), y_at(series.y[i], scale),
                          joined ? "" : "h0");
    }
    return path;
  }

  void x_labels() {
    for (const auto& [value, label] : x_ticks_) {
      const double x = std::min(x_at(value), figure_width - svg_text_width(label, 11) / 2);
      if (!label.empty()) body_ += svg_text({x, top_ + 2}, label, R"(font-size="11" text-anchor="middle")");
    }
    body_ += svg_text({(left_ + plot_right) / 2, top_ + 22}, svg_fitted(axis_caption(figure_.x), plot_right - left_),
                      R"(text-anchor="middle")");
  }

  const Figure& figure_;
  double panel_height_;
  AxisScale x_scale_{{}, false, 0};
  std::vector<AxisScale::Tick> x_ticks_;
  std::vector<AxisScale> y_scales_;
  double left_ = 64;
  double top_ = 12;  ///< of what comes next
  std::string body_;
};

}  // namespace

std::string to_svg(const Figure& figure) { return FigurePainter{figure}.paint(); }

std::string stacked_svg(const std::vector<Figure>& figures) {
  std::string body;
  int width = 0;
  int height = 0;
  for (const Figure& figure : figures) {
    const std::string svg = to_svg(figure);
    const auto size = [&](const std::string& key) { return std::stoi(svg.substr(svg.find(key) + key.size())); };
    body += "<g transform=\"translate(0 " + std::to_string(height) + ")\">\n" + svg + "</g>\n";
    width = size(" width=\"");
    height += size(" height=\"");
  }
  return svg_document(width, height, figures[0].title, body);
}

}  // namespace retinasc

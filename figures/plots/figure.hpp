#pragma once

#include <string>
#include <vector>

namespace retinasc {

/// A plot as plain data: panels stacked over one x axis. `to_svg` draws it for print, and HtmlPage for a browser.
struct Figure {
  /// `ticks` are the upright strokes of a raster.
  enum class Style { solid, dashed, markers, ticks };

  struct Axis {
    std::string label;
    std::string unit;  ///< empty or `1` for a plain number
    bool log = false;
  };
  /// A point that is not finite, or not positive on a log axis, leaves a gap.
  struct Series {
    std::string name;  ///< empty to stay out of the legend
    std::vector<double> x;
    std::vector<double> y;  ///< as many as `x`
    Style style = Style::solid;
    bool thinned = false;  ///< holds only the extremes of a longer trace
  };
  struct Panel {
    Axis y;
    std::vector<Series> series;
    int rows = 0;  ///< of a raster, whose y axis has the whole numbers below this, with or without ticks on them
    bool from_zero = false;  ///< Its y axis includes 0.
  };

  std::string title;  ///< may be empty
  Axis x;
  std::vector<Panel> panels;
};

/// An SVG document, which is also fit to go inline in HTML.
std::string to_svg(const Figure& figure);

/// The same for several, one below another.
std::string stacked_svg(const std::vector<Figure>& figures);

}  // namespace retinasc

#pragma once

#include <vector>

#include "figures/movies/colour_scale.hpp"
#include "figures/plots/figure.hpp"
#include "formats/video/video_encoder.hpp"

namespace retinasc {

/// The picture of an MP4: the title and time, a grid of mosaics with their scales, and traces with a moving cursor.
class VideoPicture {
 public:
  static constexpr std::size_t most_mosaics = 16;
  static constexpr std::size_t most_traces = 4;

  VideoPicture(const std::string& title, const std::vector<Channel>& mosaics);

  /// The shape that each mosaic's pictures must have.
  std::vector<Shape> shapes() const;

  void set_scale(std::size_t mosaic, const ColourScale& scale);
  /// Makes the picture taller.
  void add_trace(const Channel& channel, const Figure::Series& trace);

  void draw_frame(std::size_t mosaic, std::span<const float> values);
  /// `fraction` of the way along the traces.
  void draw_cursor(double fraction);

  const VideoFormat& format() const { return format_; }
  std::span<const Colour> pixels() const { return pixels_; }

 private:
  struct Box {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
  };
  struct Panel {
    Shape shape;
    Box image;
    Box bar;
    ColourScale scale;
  };
  struct Plot {
    Box box;
    std::vector<std::pair<int, int>> strokes;  ///< the top and bottom of the trace in each column
  };

  static Box fitted(const Shape& shape, int width, int height);
  /// Makes the picture taller by a row of panels, in its middle.
  void add_row(const std::vector<std::size_t>& row, const std::vector<Channel>& mosaics, int column_width);
  void add_caption(const std::string& text, int x, int baseline, int width);
  void grow(int height);
  void fill(Box box, Colour colour);

  VideoFormat format_;
  std::vector<Colour> pixels_;
  std::vector<Panel> panels_;
  std::vector<Plot> plots_;
};

}  // namespace retinasc

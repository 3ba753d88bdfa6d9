#include "figures/movies/video_picture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "figures/movies/mosaic_views.hpp"
#include "figures/plots/appearance.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// Lengths are in pixels, and even, since H.264 shares colour between pairs.
namespace video_style {
constexpr int margin = 24;
constexpr int header = 44;
constexpr int caption = 32;  ///< the room above an image or a plot
constexpr int bar_gap = 8;
constexpr int bar = 12;
constexpr int below_bar = 28;
constexpr int plot = 56;
constexpr int plot_labels = 96;
constexpr int clock = 130;
constexpr int thinnest_image = 16;
constexpr int narrowest_column = 320;
constexpr int text_size = 17;
constexpr int character = 10;
constexpr Colour background{24, 28, 34};
constexpr Colour plot_area{38, 44, 53};
constexpr Colour trace{86, 180, 233};
constexpr Colour cursor{232, 236, 240};
}  // namespace video_style

using VideoRows = std::vector<std::vector<std::size_t>>;

/// Deals the mosaics into rows of even length. Of more than three, those with spikes get rows of their own, below the
/// rest.
VideoRows video_rows(const std::vector<Channel>& mosaics) {
  std::array<std::vector<std::size_t>, 2> groups;
  for (std::size_t i = 0; i < mosaics.size(); ++i)
    groups[mosaics.size() > 3 && mosaics[i].has_spikes ? 1 : 0].push_back(i);
  const auto square = static_cast<std::size_t>(std::ceil(std::sqrt(mosaics.size())));
  const std::size_t longest = groups[0].empty() || groups[1].empty() ? (mosaics.size() <= 3 ? 3 : square) : 5;
  VideoRows rows;
  for (const std::vector<std::size_t>& group : groups) {
    const std::size_t first = rows.size();
    const std::size_t count = (group.size() + longest - 1) / longest;
    rows.resize(first + count);
    for (std::size_t i = 0; i < group.size(); ++i) rows[first + i * count / group.size()].push_back(group[i]);
  }
  return rows;
}

Colour video_colour(const ColourScale& scale, const float* cell, int channels) {
  if (channels == 2) return scale.spike_colour(cell[0], cell[1]);
  return channels == 3 ? Colour{scale.level(cell[0]), scale.level(cell[1]), scale.level(cell[2])}
                       : scale.palette[scale.level(*cell)];
}

/// The top and bottom of `trace` in each column of a plot.
std::vector<std::pair<int, int>> video_strokes(const Figure::Series& trace, ValueRange range, int width, int height) {
  const auto column_of = [&](std::size_t i) {
    return trace.x.back() > 0 ? trace.x[i] / trace.x.back() * (width - 1) : 0;
  };
  const auto row_of = [&](std::size_t i) {
    return (range.flat() ? 0.5 : (range.high - trace.y[i]) / (range.high - range.low)) * (height - 2);
  };
  std::vector<std::pair<int, int>> strokes(width, {height, 0});
  for (std::size_t i = 0; i < trace.x.size(); ++i) {
    const std::size_t from = i == 0 ? 0 : i - 1;
    const double steps = std::ceil(1 + std::max(column_of(i) - column_of(from), std::abs(row_of(i) - row_of(from))));
    for (int step = 0; step <= steps; ++step) {
      auto& [top, bottom] = strokes[std::lround(std::lerp(column_of(from), column_of(i), step / steps))];
      const auto row = static_cast<int>(std::lround(std::lerp(row_of(from), row_of(i), step / steps)));
      top = std::min(top, row);
      bottom = std::max(bottom, row + 2);
    }
  }
  return strokes;
}

}  // namespace

VideoPicture::VideoPicture(const std::string& title, const std::vector<Channel>& mosaics) {
  using namespace video_style;
  const int count = static_cast<int>(mosaics.size());
  const VideoRows rows = video_rows(mosaics);
  int columns = 1;
  for (const std::vector<std::size_t>& row : rows) columns = std::max(columns, static_cast<int>(row.size()));
  const int widest = std::clamp(1536 / columns, narrowest_column, 640);
  const int tallest = count <= 3 ? 512 : 384;
  int column_width = count == 1 ? 512 : narrowest_column;
  for (const Channel& mosaic : mosaics) {
    const Box image = fitted(mosaic.shape, widest, tallest);
    panels_.push_back({picture_shape(mosaic, widest, tallest), image});
    column_width = std::max(column_width, image.width);
  }

  format_.width = margin + columns * (column_width + margin);
  format_.clock = {"", format_.width - margin, header - 12, VideoLabel::Align::right, text_size};
  add_caption(title, margin, header - 12, format_.width - 2 * margin - video_style::clock);
  grow(header);
  fill({margin, header - 2, format_.width - 2 * margin, 2}, plot_area);
  for (const std::vector<std::size_t>& row : rows) add_row(row, mosaics, column_width);
}

void VideoPicture::add_row(const std::vector<std::size_t>& row, const std::vector<Channel>& mosaics, int column_width) {
  using namespace video_style;
  int image_height = 0;
  for (const std::size_t i : row) image_height = std::max(image_height, panels_[i].image.height);
  const int top = format_.height + caption;
  grow(caption + image_height + bar_gap + bar + below_bar);
  int left = (format_.width + margin - static_cast<int>(row.size()) * (column_width + margin)) / 4 * 2;
  for (const std::size_t i : row) {
    Panel& panel = panels_[i];
    panel.image.x = left + (column_width - panel.image.width) / 4 * 2;
    panel.image.y = top + (image_height - panel.image.height) / 4 * 2;
    panel.bar = {left, top + image_height + bar_gap, column_width, bar};
    add_caption(mosaic_caption(mosaics[i]), left, top - 9, column_width);
    left += column_width + margin;
  }
}

std::vector<Shape> VideoPicture::shapes() const {
  std::vector<Shape> all(panels_.size());
  std::ranges::transform(panels_, all.begin(), &Panel::shape);
  return all;
}

VideoPicture::Box VideoPicture::fitted(const Shape& shape, int width, int height) {
  const double zoom = std::min(1.0 * width / shape.width, 1.0 * height / shape.height);
  const auto zoomed = [zoom](int cells) {
    return std::max(video_style::thinnest_image, 2 * static_cast<int>(std::lround(cells * zoom / 2)));
  };
  return {0, 0, zoomed(shape.width), zoomed(shape.height)};
}

void VideoPicture::set_scale(std::size_t mosaic, const ColourScale& scale) {
  panels_[mosaic].scale = scale;
  const Box bar = panels_[mosaic].bar;
  for (int x = 0; x < bar.width; ++x)
    fill({bar.x + x, bar.y, 1, bar.height}, scale.palette[x * ColourScale::levels / bar.width]);
  for (int i = 0; i < std::ssize(scale.labels); ++i)
    format_.labels.push_back(
        {scale.labels[i], bar.x + i * bar.width / 2, bar.y + bar.height + 17, static_cast<VideoLabel::Align>(i)});
}

void VideoPicture::add_trace(const Channel& channel, const Figure::Series& trace) {
  using namespace video_style;
  const Box box{margin, format_.height + caption - 6, format_.width - 2 * margin - plot_labels, plot};
  grow(caption + plot + 6);
  ValueRange range;
  for (const double value : trace.y) range.include(value);
  plots_.push_back({box, video_strokes(trace, range, box.width, box.height)});
  add_caption(axis_caption({channel.name, channel.has_spikes ? "spikes in each sample" : channel.unit}), box.x,
              box.y - 9, box.width);
  format_.labels.push_back({readable(range.high, 5), box.x + box.width + 8, box.y + 11});
  format_.labels.push_back({readable(range.low, 5), box.x + box.width + 8, box.y + box.height});
}

void VideoPicture::draw_frame(std::size_t mosaic, std::span<const float> values) {
  const auto& [shape, image, bar, scale] = panels_[mosaic];
  std::vector<Colour> row(shape.width);
  for (int y = 0, coloured = -1; y < image.height; ++y) {
    if (const int source = y * shape.height / image.height; std::exchange(coloured, source) != source) {
      const float* cell = &values[row.size() * source * shape.channels];
      for (Colour& colour : row) {
        colour = video_colour(scale, cell, shape.channels);
        cell += shape.channels;
      }
    }
    Colour* line = &pixels_[(image.y + y) * format_.width + image.x];
    for (int x = 0; x < image.width; ++x) line[x] = row[x * shape.width / image.width];
  }
}

void VideoPicture::draw_cursor(double fraction) {
  for (const auto& [box, strokes] : plots_) {
    fill(box, video_style::plot_area);
    for (int x = 0; x < box.width; ++x)
      fill({box.x + x, box.y + strokes[x].first, 1, strokes[x].second - strokes[x].first}, video_style::trace);
    fill({box.x + static_cast<int>(fraction * (box.width - 2)), box.y, 2, box.height}, video_style::cursor);
  }
}

void VideoPicture::add_caption(const std::string& text, int x, int baseline, int width) {
  format_.labels.push_back(
      {shortened(text, width / video_style::character), x, baseline, VideoLabel::Align::left, video_style::text_size});
}

void VideoPicture::grow(int height) {
  format_.height += height;
  pixels_.resize(static_cast<std::size_t>(format_.width) * format_.height, video_style::background);
}

void VideoPicture::fill(Box box, Colour colour) {
  for (int y = box.y; y < box.y + box.height; ++y) std::fill_n(&pixels_[y * format_.width + box.x], box.width, colour);
}

}  // namespace retinasc

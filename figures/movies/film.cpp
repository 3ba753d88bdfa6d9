#include "figures/movies/film.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "figures/movies/reduced_frame.hpp"
#include "figures/plots/appearance.hpp"
#include "support/text/escape.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr std::int64_t most_film_values = 2'000'000;  // 5.3 MB in the page
constexpr std::int64_t most_film_intervals = 100;
constexpr std::int64_t least_film_intervals = 20;
constexpr int longest_film_side = 160;

std::string base64(const std::vector<std::uint8_t>& bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    unsigned group = 0;
    for (std::size_t k = i; k < i + 3; ++k) group = group << 8 | (k < bytes.size() ? bytes[k] : 0U);
    for (std::size_t k = 0; k < 4; ++k) text += i + k <= bytes.size() ? digits[group >> (18 - 6 * k) & 63] : '=';
  }
  return text;
}

/// 16 bits a value over the frame's own range, so that the read-out holds beyond the limits of the colour scale.
std::string film_frame_json(const std::vector<float>& frame, const ColourScale& scale) {
  const auto warped = [&](double value) {
    return scale.curve == ColourScale::Curve::log ? std::log1p(value / scale.low) : value;
  };
  ValueRange range;
  for (const float value : frame) range.include(warped(value));
  const double step = (range.high - range.low) / 0xFFFF;
  std::vector<std::uint8_t> bytes;
  for (const float value : frame) {
    const long code = step > 0 ? std::lround((warped(value) - range.low) / step) : 0;
    bytes.insert(bytes.end(), {static_cast<std::uint8_t>(code >> 8), static_cast<std::uint8_t>(code)});
  }
  return fmt::format(R"({{"base":{},"step":{},"codes":"{}"}})", range.low, step, base64(bytes));
}

std::string film_scale_json(const ColourScale& scale) {
  constexpr std::array curves{"linear", "display", "log"};
  std::vector<std::uint8_t> palette;
  for (const Colour& colour : scale.palette) palette.insert(palette.end(), colour.begin(), colour.end());
  return fmt::format(R"({{"low":{},"high":{},"curve":"{}","palette":"{}","labels":[{},{},{}]}})", scale.low, scale.high,
                     curves.at(static_cast<std::size_t>(scale.curve)), base64(palette), json_string(scale.labels[0]),
                     json_string(scale.labels[1]), json_string(scale.labels[2]));
}

std::string film_strip_json(const Film::Strip& strip, const ColourScale& scale) {
  std::vector<std::string> frames;
  frames.reserve(strip.frames.size());
  for (const std::vector<float>& frame : strip.frames) frames.push_back(film_frame_json(frame, scale));
  return fmt::format(
      R"({{"caption":{},"unit":{},"columns":{},"rows":{},"width":{},"height":{},"channels":{},"scale":{},"frames":[{}]}})",
      json_string(mosaic_caption(strip.mosaic)), json_string(shown_unit(strip.mosaic.unit)), strip.mosaic.shape.width,
      strip.mosaic.shape.height, strip.shape.width, strip.shape.height, strip.shape.channels, film_scale_json(scale),
      join(frames, ",\n"));
}

}  // namespace

Film::Film(const Overview& overview)
    : last_sample_{overview.sample > 0 ? static_cast<std::int64_t>(overview.duration / overview.sample + 1e-3) : 0},
      views_{overview.channels, plan_strips(overview.channels)} {}

std::vector<Shape> Film::plan_strips(const std::vector<Channel>& channels) {
  for (const Channel& mosaic : mosaics_among(channels)) strips_.push_back({mosaic});
  // Frames get fewer before they get smaller.
  for (int side = longest_film_side; side > 0; side = side * 4 / 5) {
    std::int64_t values = 1;
    for (Strip& strip : strips_) {
      strip.shape = picture_shape(strip.mosaic, side, side);
      values += static_cast<std::int64_t>(strip.shape.cells());
    }
    intervals_ = std::clamp<std::int64_t>(most_film_values / values - 1, 1, most_film_intervals);
    if (intervals_ >= std::min(least_film_intervals, last_sample_)) break;
  }
  std::vector<Shape> shapes(strips_.size());
  std::ranges::transform(strips_, shapes.begin(), &Strip::shape);
  return shapes;
}

void Film::add(double time, std::span<const Frame> frames) {
  const std::int64_t stride = std::max<std::int64_t>(1, (last_sample_ + intervals_ - 1) / intervals_);
  const std::int64_t sample = sample_++;
  if (sample % stride != 0 && sample != last_sample_) return;
  times_.push_back(time);
  for (std::size_t i = 0; i < frames.size(); ++i) strips_[i].frames.push_back(views_.next_picture(i, frames[i]));
}

std::string to_json(const Film& film) {
  std::vector<std::string> strips;
  for (const Film::Strip& strip : film.strips()) strips.push_back(film_strip_json(strip, film.scale(strips.size())));
  return fmt::format(R"({{"times":[{}],"strips":[{}]}})", fmt::join(film.times(), ","), join(strips, ",\n"));
}

}  // namespace retinasc

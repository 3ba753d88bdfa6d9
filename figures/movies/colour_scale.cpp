#include "figures/movies/colour_scale.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "figures/plots/appearance.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr std::size_t most_surveyed = 1 << 16;
constexpr double rare_fraction = 0.001;
constexpr double display_gamma = 2.2;
constexpr double least_log_ratio = 1000;
constexpr double most_log_ratio = 1e12;
constexpr float faintest_light = 0.01F;  // 1/s: a rod's thermal events. The tail of a blur goes far lower.

double quantile_of(std::span<const float> sorted, double fraction) {
  return sorted[std::lround(fraction * static_cast<double>(sorted.size() - 1))];
}

/// An extreme is kept if it widens the range of the common values by no more than half.
ValueRange robust_range(std::span<const float> sorted, ValueRange all, bool log) {
  const ValueRange common{quantile_of(sorted, rare_fraction), quantile_of(sorted, 1 - rare_fraction)};
  if (common.flat()) return all;
  const auto distance = [log](double from, double to) { return log ? std::log(to / from) : to - from; };
  const double reach = distance(common.low, common.high) / 2;
  return {distance(all.low, common.low) <= reach ? all.low : common.low,
          distance(common.high, all.high) <= reach ? all.high : common.high};
}

/// Whether a fair part of the values would be lost in the darkest colour of a linear scale.
bool spans_decades(std::span<const float> positive) {
  return !positive.empty() && quantile_of(positive, 1 - rare_fraction) > least_log_ratio * quantile_of(positive, 0.1);
}

Colour viridis_colour(int level) {
  constexpr std::array<Colour, 9> stops{{{68, 1, 84},
                                         {71, 45, 123},
                                         {59, 82, 139},
                                         {44, 114, 142},
                                         {33, 145, 140},
                                         {40, 174, 128},
                                         {94, 201, 98},
                                         {173, 220, 48},
                                         {253, 231, 37}}};
  const double along = level * (stops.size() - 1.0) / ColourScale::levels;
  const auto stop = static_cast<std::size_t>(along);
  Colour colour{};
  for (std::size_t i = 0; i < colour.size(); ++i)
    colour[i] = static_cast<std::uint8_t>(
        std::lround(std::lerp(stops[stop][i], stops[stop + 1][i], along - std::floor(along))));
  return colour;
}

/// `strength` goes from -1 for the most OFF spikes to 1 for the most ON spikes.
Colour colour_of_spikes(double strength) {
  constexpr Colour dark{8, 10, 14};
  const Colour full = strength < 0 ? Colour{60, 160, 255} : Colour{255, 200, 70};
  const double brightness = std::pow(std::abs(strength), 0.65);  // One spike must show where others have ten.
  Colour colour{};
  for (std::size_t i = 0; i < colour.size(); ++i)
    colour[i] = static_cast<std::uint8_t>(std::lround(std::lerp(dark[i], full[i], brightness)));
  return colour;
}

std::array<std::string, 3> scale_labels(const ColourScale& scale, ValueRange all) {
  if (scale.low == scale.high) return {"", readable(scale.low, 6), ""};
  const double size = std::max(std::abs(scale.low), std::abs(scale.high));
  const int digits = std::clamp(3 + static_cast<int>(std::log10(size / (scale.high - scale.low))), 3, 8);
  // Rounded first and printed after, so that 1000 does not become 1e3.
  const auto text = [digits](double value) {
    const std::string rounded = readable(value, digits);
    std::from_chars(rounded.data(), rounded.data() + rounded.size(), value);
    return readable(value, std::max(digits, 5));
  };
  return {(all.low < scale.low ? "≤" : "") + text(scale.low),
          text(scale.value(0.5)) + (scale.curve == ColourScale::Curve::log ? " (log)" : ""),
          (all.high > scale.high ? "≥" : "") + text(scale.high)};
}

}  // namespace

std::uint8_t ColourScale::level(double value) const {
  if (low == high) return levels / 2;
  value = std::clamp(value, low, high);
  double position = curve == Curve::log ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
  if (curve == Curve::display) position = std::pow(position, 1 / display_gamma);
  return static_cast<std::uint8_t>(std::min(position * levels, levels - 1.0));
}

Colour ColourScale::spike_colour(double on, double off) const {
  const Colour& first = palette[level(on)];
  const Colour& second = palette[level(-off)];
  const Colour& dark = palette[level(0)];
  Colour colour{};
  for (std::size_t i = 0; i < colour.size(); ++i)
    colour[i] = static_cast<std::uint8_t>(std::clamp(first[i] + second[i] - dark[i], 0, 255));
  return colour;
}

double ColourScale::value(double position) const {
  if (curve == Curve::log) return low * std::pow(high / low, position);
  return std::lerp(low, high, curve == Curve::display ? std::pow(position, display_gamma) : position);
}

std::string mosaic_caption(const Channel& mosaic) { return axis_caption({mosaic.name, mosaic.unit}); }

void ValueSurvey::add(std::span<const float> values) {
  for (const float value : values) range_.include(value);
  for (; next_ < values.size(); next_ += 1 + jitter_() % (2 * gap_ - 1)) {
    sample_.push_back(values[next_]);
    if (sample_.size() < most_surveyed) continue;
    std::shuffle(sample_.begin(), sample_.end(), jitter_);
    sample_.resize(most_surveyed / 2);
    gap_ *= 2;
  }
  next_ -= values.size();
}

ColourScale ValueSurvey::scale(const Channel& mosaic) const {
  std::vector<float> sorted = sample_;
  std::sort(sorted.begin(), sorted.end());
  const bool light = mosaic.unit == "1/s" && range_.low >= 0;
  // Odds span decades too. A response that fades to nothing only seems to, so it must never reach 0.
  const bool ratio = mosaic.unit == "1" && range_.low > 0;
  const std::span<const float> positive{std::upper_bound(sorted.begin(), sorted.end(), light ? faintest_light : 0),
                                        sorted.end()};
  const bool log = (light || ratio) && spans_decades(positive);

  const ValueRange limits =
      log ? robust_range(positive, {positive.front(), range_.high}, true) : robust_range(sorted, range_, false);
  ColourScale scale{limits.low, limits.high};
  if (light) scale.curve = ColourScale::Curve::display;
  if (log) {
    scale.curve = ColourScale::Curve::log;
    scale.low = std::max(scale.low, scale.high / most_log_ratio);
  }
  for (int level = 0; level < ColourScale::levels; ++level) {
    const auto grey = static_cast<std::uint8_t>(level);
    scale.palette[level] = light || mosaic.shape.channels == 3 ? Colour{grey, grey, grey} : viridis_colour(level);
  }
  scale.labels = scale_labels(scale, range_);
  return scale;
}

ColourScale ValueSurvey::spike_scale(bool has_off, const std::string& caption) const {
  std::vector<float> counts = sample_;
  std::erase(counts, 0.0F);
  std::sort(counts.begin(), counts.end());
  // A burst in a few cells must not leave single spikes too dim to see.
  const double most = range_.high > 0 ? range_.high : 1;
  const double high = counts.empty() ? most : quantile_of(counts, 0.97);
  ColourScale scale{has_off ? -high : 0, high};
  for (int level = 0; level < ColourScale::levels; ++level)
    scale.palette[level] = colour_of_spikes(scale.value(static_cast<double>(level) / ColourScale::levels) / high);
  const std::string limit = (most > high ? "≥" : "") + readable(high, 3);
  scale.labels = {has_off ? limit + " OFF" : "0", caption, has_off ? limit + " ON" : limit};
  return scale;
}

}  // namespace retinasc

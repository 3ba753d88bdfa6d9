#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <retinasc/pipeline/sink.hpp>
#include <vector>

#include "figures/plots/axis_scale.hpp"
#include "formats/video/colour.hpp"

namespace retinasc {

/// How the values of one mosaic are shown throughout a run. frames.js applies it in a browser.
struct ColourScale {
  /// `display` is linear light with the gamma of a screen, so that a video looks as it did.
  enum class Curve { linear, display, log };
  static constexpr int levels = 256;

  double low = 0;
  double high = 1;
  Curve curve = Curve::linear;
  std::array<Colour, levels> palette{};
  std::array<std::string, 3> labels;  ///< of the low end, the middle and the high end

  /// A place in `palette`, or the strength of one of red, green and blue.
  std::uint8_t level(double value) const;
  /// On a scale of spikes, the colours of a pixel's ON and OFF spikes add up.
  Colour spike_colour(double on, double off) const;
  /// The value at `position` from 0 to 1 along the scale.
  double value(double position) const;
};

/// `cell.ca (µM)`.
std::string mosaic_caption(const Channel& mosaic);

/// Learns in fixed memory how the values of a mosaic are spread.
class ValueSurvey {
 public:
  void add(std::span<const float> values);

  /// Its limits leave out rare extremes, which would leave the rest all one colour.
  ColourScale scale(const Channel& mosaic) const;
  /// For counts of spikes: from dark to amber, and with `has_off` also from blue to dark for OFF spikes, below 0.
  ColourScale spike_scale(bool has_off, const std::string& caption) const;

 private:
  ValueRange range_;
  std::vector<float> sample_;
  std::size_t gap_ = 1;      ///< the mean distance between sampled values
  std::size_t next_ = 0;     ///< the next one's place in the next frame
  std::minstd_rand jitter_;  ///< keeps the sample from falling in step with a pattern
};

}  // namespace retinasc

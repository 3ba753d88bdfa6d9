#pragma once

#include <retinasc/engine/model.hpp>

#include "formats/frame_shape.hpp"
#include "models/spatial/lengths.hpp"
#include "pipeline/sources/numbered_frames.hpp"
#include "support/text/text.hpp"

namespace retinasc {

/// The size, rate and scale of a source that draws its own frames.
struct Canvas {
  Shape shape;
  double rate = 0;  ///< in Hz
  std::optional<MosaicScale> scale;

  /// Declares the settings for them, and reads them.
  static Canvas declare(Model& m, const Parameters& parameters) {
    const Parameter usual_size{"size", "64x64"};
    constexpr double usual_rate = 100;
    m.setting("size", usual_size.text, "width x height in cells, or one number for a square");
    m.parameter("rate", usual_rate, "Hz", frame_rates, "frames per second");
    const Parameter* size = find_named(parameters, "size");
    const Parameter* given_rate = find_named(parameters, "rate");
    Canvas canvas{shape_named_by(size != nullptr ? *size : usual_size),
                  given_rate != nullptr ? given_rate->number("Hz", frame_rates) : usual_rate};
    if (const std::optional<StatedScale> stated = models::declare_scale(m, parameters))
      canvas.scale = stated->on(canvas.shape);
    return canvas;
  }

  /// When a frame begins, which is the instant that it shows, in s.
  double time_of(std::size_t index) const { return static_cast<double>(index) / rate; }
};

}  // namespace retinasc

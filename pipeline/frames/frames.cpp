#include <retinasc/pipeline/frame_sources.hpp>

#include "engine/text.hpp"
#include "pipeline/frames/npy.hpp"
#include "pipeline/frames/numbered_frames.hpp"
#include "pipeline/paths.hpp"

namespace retinasc::models {
namespace {

FrameTimes times_at_given_rate(const Parameters& parameters, std::size_t count, const NamedFile& file) {
  const Parameter* rate = find_named(parameters, "rate");
  if (rate == nullptr) throw file.error("does not say when its frames show; give a rate, such as rate: 50 Hz");
  return FrameTimes::at_rate(rate->number("Hz", frame_rates), count);
}

std::shared_ptr<const FrameSource> npy_source(const NamedFile& file, const Parameters& parameters, double scale) {
  const NpyFrames array{file, ArrayAxes::moving};
  return numbered_frames(array.shape(), times_at_given_rate(parameters, array.count(), file), [=](double) {
    return [reader = array, scale](std::size_t index) mutable { return reader.read(index, scale); };
  });
}

}  // namespace

Model frames(const Parameters& parameters) {
  Model m{"frames", "Frames of light from an array of time, y, x and perhaps channel. The last frame holds."};
  m.required_setting("path", "a .npy file, relative to the pipeline file");
  m.setting("rate", "", "frames per second");
  const Expr scale = m.parameter("scale", 1, "1", unbounded, "multiplies the values");
  m.set(parameters);

  const Parameter* path = find_named(parameters, "path");
  m.output_frames(
      "out", "1/s",
      path != nullptr ? npy_source({path_named_by(*path), path->place}, parameters, m.value(scale)) : dark_frames());
  return m;
}

}  // namespace retinasc::models

#include <retinasc/pipeline/frame_sources.hpp>

#include "formats/frame_shape.hpp"
#include "formats/video/footage_reader.hpp"
#include "models/spatial/lengths.hpp"
#include "pipeline/file/paths.hpp"
#include "pipeline/sources/numbered_frames.hpp"
#include "pipeline/sources/resample.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

FrameTimes video_times(const Footage& footage, Pacing pacing, const Parameter* rate) {
  const std::size_t count = frame_count(footage, pacing);
  if (rate != nullptr) return FrameTimes::at_rate(rate->number("Hz", frame_rates), count);
  if (footage.stored_frames == 1) return FrameTimes::still();
  if (!footage.rate) throw footage.name.error("does not say when its frames show; give a rate, such as rate: 25 Hz");
  return FrameTimes::at_rate(*footage.rate, count);
}

Frame resized_to(const Shape& shape, const Frame& frame) {
  if (frame.shape() == shape) return frame;
  return retinasc::resample(frame, {0, 0, 1.0 * frame.shape().width, 1.0 * frame.shape().height}, shape.height,
                            shape.width);
}

std::shared_ptr<const FrameSource> video_source(const Footage& footage, const LightLevels& levels,
                                                const Parameters& parameters) {
  const Parameter* size = find_named(parameters, "size");
  const Shape shape =
      size != nullptr ? shape_named_by(*size, footage.pixel_aspect * footage.width / footage.height, levels.channels)
                      : Shape{footage.height, footage.width, levels.channels};
  const Parameter* rate = find_named(parameters, "rate");
  const bool timed = rate == nullptr && footage.timed_frames > 0 && footage.stored_frames > 1;
  const Pacing pacing = timed ? Pacing::by_time : Pacing::as_stored;
  return numbered_frames(shape, video_times(footage, pacing, rate), [=](double) {
    const auto reader = std::make_shared<FootageReader>(footage, levels, pacing);
    return [reader, shape](std::size_t index) { return resized_to(shape, reader->read(index)); };
  });
}

}  // namespace

Model video(const Parameters& parameters) {
  Model m{"video", "A video, a sequence of images or one image, in linear light. The last frame holds."};
  m.required_setting("path", "a file that FFmpeg reads, a folder of images, or a pattern such as frame_%04d.png");
  m.setting("size", "", "width x height in cells, or the width alone; else one cell for each pixel");
  m.setting("rate", "", "frames per second; needed for images, and overrides a video's own");
  declare_scale(m, parameters);
  const LightLevels levels = LightLevels::declare_and_set(m, parameters);

  const Parameter* path = find_named(parameters, "path");
  m.output_frames("out", levels.unit,
                  path != nullptr ? video_source(probe_footage({path_named_by(*path), path->place}), levels, parameters)
                                  : dark_frames());
  return m;
}

}  // namespace retinasc::models

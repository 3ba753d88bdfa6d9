#include <retinasc/pipeline/frame_sources.hpp>

#include "formats/npy/npy.hpp"
#include "formats/video/footage_reader.hpp"
#include "pipeline/file/paths.hpp"
#include "pipeline/sources/canvas.hpp"
#include "pipeline/sources/gaze_path.hpp"
#include "pipeline/sources/resample.hpp"

namespace retinasc::models {
namespace {

void refuse_unused(const Parameters& parameters, std::initializer_list<const char*> names, const std::string& reason) {
  for (const char* name : names)
    if (const Parameter* given = find_named(parameters, name))
      throw InputError{given->name_place, given->name + " has no effect, as " + reason};
}

void check_spacing_is_in_pixels(const Parameters& parameters) {
  const Parameter* given = find_named(parameters, "spacing");
  const Unit unit = given != nullptr ? given->quantity().unit.value_or(Unit{}) : Unit{};
  if (given != nullptr && (unit.angle_power() != 0 || unit.same_dimension("um")))
    throw InputError{
        given->place,
        "spacing counts the picture's pixels; for the distance between cells, write pitch: " + given->text};
}

Frame still_picture(const NamedFile& file, const LightLevels& levels, const Parameters& parameters) {
  if (is_npy(BinaryFile{file})) {
    refuse_unused(parameters, {"white", "black", "colour"}, "a .npy file holds the light itself");
    Frame picture = read_map(file.path, file.place);
    const auto darkest = std::ranges::min_element(picture.values());
    if (*darkest < 0)
      throw file.error("holds negative light at " + cell_name(picture.shape(), darkest - picture.values().begin()));
    return picture;
  }
  return FootageReader{probe_footage(file), levels, Pacing::as_stored}.read(0);
}

/// A picture, and the mosaic that looks at it.
struct GazeView {
  Frame picture;
  Canvas canvas;
  double spacing;  ///< pixels from one cell to the next

  Shape shape() const { return {canvas.shape.height, canvas.shape.width, picture.shape().channels}; }
  double width() const { return spacing * canvas.shape.width; }
  double height() const { return spacing * canvas.shape.height; }

  Frame centred_on(const GazePoint& point) const {
    const PictureWindow window{point.x + 0.5 - width() / 2, point.y + 0.5 - height() / 2, width(), height()};
    return retinasc::resample(picture, window, canvas.shape.height, canvas.shape.width);
  }
};

std::shared_ptr<const FrameSource> recorded_gaze_source(const GazeView& view, const NamedFile& table) {
  const auto track = std::make_shared<const RecordedGaze>(table);
  // The last frame is the first that shows the end of the track.
  const double end = std::clamp(track->last_time(), 0.0, time_point.high);
  const FrameTimes endless = FrameTimes::at_rate(view.canvas.rate);
  const std::size_t count = end > 0 ? endless.index_at(to_ticks(end) - 1) + 2 : 1;
  return numbered_frames(view.shape(), FrameTimes::at_rate(view.canvas.rate, count), [=](double) {
    return [=](std::size_t index) { return view.centred_on(track->at(view.canvas.time_of(index))); };
  });
}

std::shared_ptr<const FrameSource> wandering_gaze_source(const GazeView& view, EyeMovements movements) {
  const Shape& picture = view.picture.shape();
  movements.centre = {(picture.width - 1) / 2.0, (picture.height - 1) / 2.0};
  movements.reach = {(picture.width - view.width()) / 2, (picture.height - view.height()) / 2};
  return numbered_frames(view.shape(), FrameTimes::at_rate(view.canvas.rate), [=](double key) {
    return [view, eye = WanderingGaze{movements, view.canvas.rate, key}](std::size_t index) mutable {
      return view.centred_on(eye.at(index));
    };
  });
}

}  // namespace

Model gaze(const Parameters& parameters) {
  Model m{"gaze", "A still image, seen through a window that follows a recorded gaze, or else drifts and jumps."};
  m.required_setting("path", "an image, or a .npy file of y, x and perhaps channel in 1/s");
  const Canvas canvas = Canvas::declare(m, parameters);
  check_spacing_is_in_pixels(parameters);
  const Expr spacing = m.parameter("spacing", 1, "1", within(1e-3, 1e3), "pixels from one cell to the next");
  m.setting("track", "", "a table of time, x and y: the pixel at the centre of the window");
  const Length drift{m,         parameters,     "drift",
                     10,        within(0, 1e9), "variance gained along each axis, in cells^2, deg^2 or um^2 per second",
                     {2, "1/s"}};
  const Expr saccade_rate = m.parameter("saccade_rate", 3, "Hz", within(0, 1e3), "1 over the mean time of a fixation");
  const Length saccade_size{m, parameters, "saccade_size", 20, within(0, 1e6), "in cells, deg or um"};
  const Expr saccade_duration = m.parameter("saccade_duration", 0.03, "s", time_span, "how long a saccade takes");
  const LightLevels levels = LightLevels::declare_and_set(m, parameters);

  const Parameter* path = find_named(parameters, "path");
  if (path == nullptr) {
    m.output_frames("out", levels.unit, dark_frames());
    return m;
  }
  const GazeView view{still_picture({path_named_by(*path), path->place}, levels, parameters), canvas, m.value(spacing)};
  if (const Parameter* track = find_named(parameters, "track")) {
    refuse_unused(parameters, {"drift", "saccade_rate", "saccade_size", "saccade_duration"}, "a track is given");
    m.output_frames("out", levels.unit, recorded_gaze_source(view, {path_named_by(*track), track->place}));
  } else {
    const EyeMovements movements{drift.in_cells(canvas.scale) * view.spacing * view.spacing, m.value(saccade_rate),
                                 saccade_size.in_cells(canvas.scale) * view.spacing, m.value(saccade_duration)};
    m.output_frames("out", levels.unit, wandering_gaze_source(view, movements));
  }
  return m;
}

}  // namespace retinasc::models

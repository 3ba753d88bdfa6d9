#include <fmt/core.h>

#include <retinasc/pipeline/frame_sources.hpp>

#include "engine/text.hpp"
#include "pipeline/frames/npy.hpp"
#include "pipeline/frames/numbered_frames.hpp"
#include "pipeline/hdf5/hdf5.hpp"
#include "pipeline/paths.hpp"

namespace retinasc::models {
namespace {

/// An array that has been opened.
struct ArrayOfFrames {
  std::shared_ptr<const FrameSource> source;
  Unit unit = "1/s";
};

FrameTimes array_times(const Parameters& parameters, std::size_t count, const std::vector<double>& listed,
                       const NamedFile& file) {
  if (const Parameter* rate = find_named(parameters, "rate"))
    return FrameTimes::at_rate(rate->number("Hz", frame_rates), count);
  if (listed.empty()) throw file.error("does not say when its frames show; give a rate, such as rate: 50 Hz");
  if (listed.size() != count)
    throw file.error(fmt::format("has {} frames, but {} values in /time; give a rate", count, listed.size()));
  if (!std::ranges::all_of(listed, [](double time) { return std::isfinite(time); }) || !std::ranges::is_sorted(listed))
    throw file.error("has values in /time that decrease or are not finite");
  return FrameTimes::listed(listed);
}

ArrayOfFrames open_npy_frames(const NamedFile& file, const Parameters& parameters, double scale) {
  const NpyFrames array{file, ArrayAxes::moving};
  if (const Parameter* dataset = find_named(parameters, "dataset"))
    throw InputError{dataset->name_place, "dataset is for HDF5 files; a .npy file holds one array"};
  return {numbered_frames(array.shape(), array_times(parameters, array.count(), {}, file), [=](double) {
    return [reader = array, scale](std::size_t index) mutable { return reader.read(index, scale); };
  })};
}

Unit unit_of_dataset(const Hdf5Array& array, const NamedFile& file) {
  const std::string text = array.unit();
  try {
    return text.empty() ? Unit{"1/s"} : Unit{text};
  } catch (const InputError& error) {
    throw file.error(std::string{"has a units attribute that cannot be read: "} + error.what());
  }
}

ArrayOfFrames open_hdf5_frames(const NamedFile& file, const Parameters& parameters, double scale) {
  const Parameter* dataset = find_named(parameters, "dataset");
  const std::shared_ptr<const Hdf5Array> array =
      open_hdf5_array(file.path, dataset != nullptr ? dataset->text : "", file.place);
  const Shape shape = shape_of_array(array->dimensions(), ArrayAxes::moving, file);
  auto read = [=](std::size_t index) {
    std::vector<double> values(shape.cells());
    array->read(index, values);
    for (double& value : values) value *= scale;
    if (const auto fault = first_not_finite(shape, values))
      throw file.error(fmt::format("holds {} in frame {}", *fault, index));
    return Frame{shape, std::move(values)};
  };
  FrameTimes times = array_times(parameters, array->dimensions()[0], array->times(), file);
  return {numbered_frames(shape, std::move(times), [=](double) { return read; }), unit_of_dataset(*array, file)};
}

/// The signature of HDF5 follows any user block, which MATLAB writes.
bool is_hdf5(const BinaryFile& file) {
  constexpr std::string_view signature = "\x89HDF";
  std::string found(signature.size(), '\0');
  for (std::size_t offset = 0; offset + found.size() <= file.size(); offset = std::max<std::size_t>(512, 2 * offset)) {
    file.read(offset, std::as_writable_bytes(std::span{found}));
    if (found == signature) return true;
  }
  return false;
}

ArrayOfFrames open_frames(const NamedFile& name, const Parameters& parameters, double scale) {
  const BinaryFile file{name};
  return (!is_npy(file) && is_hdf5(file) ? open_hdf5_frames : open_npy_frames)(name, parameters, scale);
}

}  // namespace

Model frames(const Parameters& parameters) {
  Model m{"frames", "Frames of light from an array of time, y, x and perhaps channel. The last frame holds."};
  m.required_setting("path", "a .npy or HDF5 file, relative to the pipeline file");
  m.setting("rate", "", "frames per second; else an HDF5 file's /time says when they show");
  const Expr scale = m.parameter("scale", 1, "1", unbounded, "multiplies the values");
  m.setting("dataset", "", "in an HDF5 file; needed if several have 3 or 4 dimensions");
  m.set(parameters);

  const Parameter* path = find_named(parameters, "path");
  const ArrayOfFrames array = path != nullptr
                                  ? open_frames({path_named_by(*path), path->place}, parameters, m.value(scale))
                                  : ArrayOfFrames{dark_frames()};
  m.output_frames("out", array.unit, array.source);
  return m;
}

}  // namespace retinasc::models

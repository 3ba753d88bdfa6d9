#include "pipeline/sources/frames.hpp"

#include <fmt/format.h>

#include <retinasc/pipeline/frame_sources.hpp>

#include "engine/model/model_data.hpp"
#include "formats/hdf5/hdf5.hpp"
#include "formats/npy/npy.hpp"
#include "models/spatial/lengths.hpp"
#include "pipeline/file/paths.hpp"
#include "pipeline/sources/numbered_frames.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

/// An array that has been opened.
struct ArrayOfFrames {
  Shape shape;
  std::size_t count;
  FrameTimes times;
  FrameMaker read;  ///< each run has a copy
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
  return {array.shape(), array.count(), array_times(parameters, array.count(), {}, file),
          [reader = array, scale](std::size_t index) mutable { return reader.read(index, scale); }};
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
  const std::size_t count = array->dimensions()[0];
  const std::vector<double> listed = find_named(parameters, "rate") == nullptr ? array->times() : std::vector<double>{};
  return {shape, count, array_times(parameters, count, listed, file), read, unit_of_dataset(*array, file)};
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

FrameMaker raised_to(double floor, FrameMaker read) {
  return [floor, read = std::move(read)](std::size_t index) {
    const Frame frame = read(index);
    std::vector<double> values{frame.values().begin(), frame.values().end()};
    for (double& value : values) value = std::max(value, floor);
    return Frame{frame.shape(), std::move(values)};
  };
}

/// Only the start of a long array is read, so that a run begins soon.
std::size_t negative_values_in(const ArrayOfFrames& array) {
  constexpr std::size_t most_values = 4'000'000;
  const FrameMaker read = array.read;
  std::size_t negative = 0;
  try {
    for (std::size_t index = 0; index < array.count && index * array.shape.cells() < most_values; ++index) {
      const Frame frame = read(index);
      negative += std::ranges::count_if(frame.values(), [](double value) { return value < 0; });
    }
  } catch (const InputError&) {
    // A bad frame stops only a run that reaches it.
  }
  return negative;
}

}  // namespace

Model frames(const Parameters& parameters) {
  Model m{"frames", "Frames of light from an array of time, y, x and perhaps channel. The last frame holds."};
  m.required_setting("path", "a .npy or HDF5 file, relative to the pipeline file");
  m.setting("rate", "", "frames per second; else an HDF5 file's /time says when they show");
  const Expr scale = m.parameter("scale", 1, "1", unbounded, "multiplies the values");
  m.setting("dataset", "", "in an HDF5 file; needed if several have 3 or 4 dimensions");
  m.setting("floor", "", "raises lower values, once scaled, to this one");
  declare_scale(m, parameters);
  m.set(parameters);

  const Parameter* path = find_named(parameters, "path");
  if (path == nullptr) {
    m.output_frames("out", "1/s", dark_frames());
    return m;
  }
  ArrayOfFrames array = open_frames({path_named_by(*path), path->place}, parameters, m.value(scale));
  if (const Parameter* floor = find_named(parameters, "floor"))
    array.read = raised_to(floor->number(array.unit, unbounded), array.read);
  m.output_frames("out", array.unit,
                  numbered_frames(array.shape, array.times, [read = array.read](double) { return read; }));
  return m;
}

}  // namespace retinasc::models

namespace retinasc {

std::size_t NegativeValueCounter::count(const Model& stage, const Parameters& parameters) {
  const ModelData& data = stage.data();
  const Parameter* path = find_named(parameters, "path");
  const Parameter* floor = find_named(parameters, "floor");
  const double scale = data.value_of(*data.parameter("scale"));
  if (path == nullptr || scale == 0) return 0;
  if (floor != nullptr && floor->number(data.outputs[0].value.unit(), unbounded) >= 0) return 0;

  const NamedFile file{path_named_by(*path), path->place};
  const Parameter* dataset = find_named(parameters, "dataset");
  const std::string key =
      (scale < 0 ? '-' : '+') + file.path.string() + '\n' + (dataset != nullptr ? dataset->text : "");
  if (!counts_.contains(key))
    counts_[key] = models::negative_values_in(models::open_frames(file, parameters, scale < 0 ? -1 : 1));
  return counts_[key];
}

}  // namespace retinasc

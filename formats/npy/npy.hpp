#pragma once

#include <filesystem>
#include <memory>
#include <retinasc/engine/frame.hpp>
#include <vector>

#include "formats/frame_shape.hpp"
#include "formats/npy/npy_header.hpp"

namespace retinasc {

/// The frames of a .npy file, read one at a time. Copies share the open file. All its errors are InputError.
class NpyFrames {
 public:
  /// Frames in Fortran order are read in batches of this size, or singly if they are larger.
  static constexpr std::size_t usual_batch_bytes = 64 << 20;

  NpyFrames(const NamedFile& name, ArrayAxes axes, std::size_t batch_bytes = usual_batch_bytes);

  const Shape& shape() const { return shape_; }
  std::size_t count() const { return count_; }
  /// Frame `index`, times `scale`. All its values are finite.
  Frame read(std::size_t index, double scale = 1);

 private:
  bool read_in_c_order(std::size_t index, std::span<double> values, double scale) const;
  bool read_in_fortran_order(std::size_t index, std::span<double> values, double scale);
  void load_batch(std::size_t first);

  std::shared_ptr<const BinaryFile> file_;
  NpyHeader header_;
  ArrayAxes axes_;
  Shape shape_;
  std::size_t count_;

  std::size_t batch_capacity_;  ///< in frames
  std::size_t batch_first_ = 0;
  std::size_t batch_count_ = 0;
  std::vector<std::byte> batch_;  ///< by cell in the file's order, then by frame
};

/// A (y, x) or (y, x, channel) array from a .npy file, which was named at `place`. Throws InputError.
Frame read_map(const std::filesystem::path& path, const Place& place, ArrayAxes axes = ArrayAxes::still);

}  // namespace retinasc

#include "formats/npy/npy.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace retinasc {
namespace {

/// Large enough to make system calls rare, and small enough to be converted from the cache.
constexpr std::size_t npy_block_bytes = 64 << 10;

}  // namespace

NpyFrames::NpyFrames(const NamedFile& name, ArrayAxes axes, std::size_t batch_bytes)
    : file_{std::make_shared<BinaryFile>(name)},
      header_{read_npy_header(*file_)},
      axes_{axes},
      shape_{shape_of_array(header_.dimensions, axes, name)},
      count_{axes == ArrayAxes::moving ? header_.dimensions[0] : 1},
      batch_capacity_{std::max<std::size_t>(1, batch_bytes / (shape_.cells() * header_.element.size))} {}

Frame NpyFrames::read(std::size_t index, double scale) {
  std::vector<double> values(shape_.cells());
  if (header_.fortran_order ? read_in_fortran_order(index, values, scale) : read_in_c_order(index, values, scale))
    return {shape_, std::move(values)};
  throw file_->name().error("holds " + *first_not_finite(shape_, values) +
                            (axes_ == ArrayAxes::moving ? " in frame " + std::to_string(index) : ""));
}

bool NpyFrames::read_in_c_order(std::size_t index, std::span<double> values, double scale) const {
  const std::size_t size = header_.element.size;
  std::size_t offset = header_.data_offset + index * values.size() * size;
  std::array<std::byte, npy_block_bytes> block;
  while (!values.empty()) {
    const std::size_t count = std::min(values.size(), block.size() / size);
    const std::span<std::byte> raw{block.data(), count * size};
    file_->read(offset, raw);
    if (!header_.element.convert(raw, values.first(count), scale)) return false;
    values = values.subspan(count);
    offset += raw.size();
  }
  return true;
}

bool NpyFrames::read_in_fortran_order(std::size_t index, std::span<double> values, double scale) {
  if (index < batch_first_ || index >= batch_first_ + batch_count_) load_batch(index);
  const std::size_t size = header_.element.size;
  std::vector<std::byte> raw(values.size() * size);
  std::size_t from = index - batch_first_;
  for (std::size_t channel = 0; channel < static_cast<std::size_t>(shape_.channels); ++channel)
    for (std::size_t x = 0; x < static_cast<std::size_t>(shape_.width); ++x)
      for (std::size_t y = 0; y < static_cast<std::size_t>(shape_.height); ++y, from += batch_count_)
        std::memcpy(&raw[((y * shape_.width + x) * shape_.channels + channel) * size], &batch_[from * size], size);
  return header_.element.convert(raw, values, scale);
}

// Time varies fastest, so each frame is spread over the whole file. One pass takes a run of frames from every cell.
void NpyFrames::load_batch(std::size_t first) {
  batch_first_ = first;
  batch_count_ = std::min(batch_capacity_, count_ - first);
  const std::size_t run = batch_count_ * header_.element.size;
  const std::size_t stride = count_ * header_.element.size;
  const std::size_t cells_per_read = std::max<std::size_t>(1, npy_block_bytes / stride);
  batch_.resize(shape_.cells() * run);
  std::vector<std::byte> block;
  for (std::size_t cell = 0; cell < shape_.cells(); cell += cells_per_read) {
    const std::size_t cells = std::min(cells_per_read, shape_.cells() - cell);
    block.resize((cells - 1) * stride + run);
    file_->read(header_.data_offset + cell * stride + first * header_.element.size, block);
    for (std::size_t i = 0; i < cells; ++i) std::memcpy(&batch_[(cell + i) * run], &block[i * stride], run);
  }
}

Frame read_map(const std::filesystem::path& path, const Place& place, ArrayAxes axes) {
  return NpyFrames{{path, place}, axes}.read(0);
}

}  // namespace retinasc

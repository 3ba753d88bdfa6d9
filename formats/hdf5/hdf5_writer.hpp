#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace retinasc {

class OutputFile;

/// The attribute `format_version` of the results that this release writes, and the newest that it reads. An added
/// dataset needs no new version, since the rest means what it did, and earlier releases can still read that.
inline constexpr std::int64_t hdf5_format_version = 1;

/// Streams datasets into an HDF5 file. Its functions throw RunError.
class Hdf5Writer {
 public:
  enum class Type { float64, float32, int32, int8 };
  using Attribute = std::variant<std::string, double, std::int64_t, std::uint64_t>;

  /// A dataset that starts empty, and grows along its first dimension.
  struct Layout {
    std::string name;  ///< or its path, whose groups are made with it
    Type type = Type::float64;
    std::vector<std::size_t> slice;  ///< the other dimensions
    /// For each dimension, the earlier dataset that holds its coordinates. Such a dataset names itself.
    std::vector<std::string> axes;
  };

  virtual ~Hdf5Writer() = default;

  /// Returns the number by which to append.
  virtual std::size_t create(const Layout& layout) = 0;
  /// Adds one or more whole slices. Small ones are buffered.
  virtual void append(std::size_t dataset, std::span<const double> values) = 0;
  /// `owner` is the name of a dataset, or `/` for the file.
  virtual void set_attribute(const std::string& owner, const std::string& name, const Attribute& value) = 0;

  /// A dataset that does not grow: `slice` has all its dimensions. `append` fills it by any number of values at a time,
  /// with the last dimension changing fastest.
  virtual std::size_t create_fixed(const Layout& layout) = 0;
  /// An axis whose coordinates are words.
  virtual void create_labels(const std::string& name, const std::vector<std::string>& words) = 0;

  /// Must come before the file's `commit()`.
  virtual void close() = 0;
};

/// `file` must outlive the writer. Throws InputError if it is a FIFO or a device, or if retinasc was built without
/// HDF5.
std::unique_ptr<Hdf5Writer> create_hdf5_file(OutputFile& file);

}  // namespace retinasc

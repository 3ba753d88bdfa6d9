#include <H5FDstdio.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <optional>

#include "formats/hdf5/module/library.hpp"
#include "support/files/output_file.hpp"

namespace retinasc::hdf5 {
namespace {

/// A chunk holds whole slices: as many as fit this number of values, or else one.
constexpr hsize_t values_in_a_chunk = 2048;

hid_t stored_type(Hdf5Writer::Type type) {
  if (type == Hdf5Writer::Type::int8) return H5T_STD_I8LE;
  if (type == Hdf5Writer::Type::int32) return H5T_STD_I32LE;
  return type == Hdf5Writer::Type::float32 ? H5T_IEEE_F32LE : H5T_IEEE_F64LE;
}

Handle text_type() {
  Handle text{H5Tcopy(H5T_C_S1)};
  H5Tset_size(text, H5T_VARIABLE);
  H5Tset_cset(text, H5T_CSET_UTF8);
  return text;
}

class Writer final : public Hdf5Writer {
 public:
  explicit Writer(OutputFile& file) : output_{file} {
    const Handle access = file_access();
    H5Pset_fapl_stdio(access);         // The default driver refuses a file that has no name yet.
    H5Pset_cache(access, 0, 0, 0, 1);  // Chunks are written whole, so a cache would only delay errors.
    file_ = Handle{check(H5Fcreate(output_.seekable_path().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access))};
  }

  std::size_t create(const Layout& layout) override {
    enter();
    Dataset dataset{.dimensions = {0}};
    dataset.dimensions.insert(dataset.dimensions.end(), layout.slice.begin(), layout.slice.end());
    dataset.slice_size = std::reduce(layout.slice.begin(), layout.slice.end(), hsize_t{1}, std::multiplies{});
    dataset.chunk_size = std::max<hsize_t>(1, values_in_a_chunk / dataset.slice_size) * dataset.slice_size;

    const int rank = static_cast<int>(dataset.dimensions.size());
    const Handle creation{H5Pcreate(H5P_DATASET_CREATE)};
    check(H5Pset_chunk(creation, rank, dataset.with_length(dataset.chunk_size / dataset.slice_size).data()));
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    const Handle space{H5Screate_simple(rank, dataset.dimensions.data(), dataset.with_length(H5S_UNLIMITED).data())};
    dataset.id = new_dataset(layout, stored_type(layout.type), space, creation);
    datasets_.push_back(std::move(dataset));
    return datasets_.size() - 1;
  }

  std::size_t create_fixed(const Layout& layout) override {
    enter();
    Dataset dataset{
        .dimensions = {layout.slice.begin(), layout.slice.end()}, .chunk_size = values_in_a_chunk, .filled = 0};
    dataset.id = new_dataset(layout, stored_type(layout.type), dataspace(dataset.dimensions),
                             Handle{H5Pcreate(H5P_DATASET_CREATE)});
    datasets_.push_back(std::move(dataset));
    return datasets_.size() - 1;
  }

  void create_labels(const std::string& name, const std::vector<std::string>& words) override {
    enter();
    std::vector<const char*> texts(words.size());
    std::transform(words.begin(), words.end(), texts.begin(), [](const std::string& word) { return word.c_str(); });
    const Handle labels = new_dataset({.name = name, .axes = {name}}, text_type(), dataspace({words.size()}),
                                      Handle{H5Pcreate(H5P_DATASET_CREATE)});
    check(H5Dwrite(labels, text_type(), H5S_ALL, H5S_ALL, H5P_DEFAULT, texts.data()));
  }

  void append(std::size_t number, std::span<const double> values) override {
    Dataset& dataset = datasets_[number];
    if (dataset.buffer.empty() && values.size() >= dataset.chunk_size) return write(dataset, values);
    dataset.buffer.insert(dataset.buffer.end(), values.begin(), values.end());
    if (dataset.buffer.size() >= dataset.chunk_size) flush(dataset);
  }

  void set_attribute(const std::string& owner, const std::string& name, const Attribute& value) override {
    enter();
    const auto put = [&](hid_t type, const void* data) {
      const Handle scalar{H5Screate(H5S_SCALAR)};
      const Handle attribute{check(
          H5Acreate_by_name(file_, owner.c_str(), name.c_str(), type, scalar, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT))};
      check(H5Awrite(attribute, type, data));
    };
    if (const auto* number = std::get_if<double>(&value)) return put(H5T_NATIVE_DOUBLE, number);
    if (const auto* number = std::get_if<std::int64_t>(&value)) return put(H5T_NATIVE_INT64, number);
    if (const auto* number = std::get_if<std::uint64_t>(&value)) return put(H5T_NATIVE_UINT64, number);
    const char* characters = std::get<std::string>(value).c_str();
    put(text_type(), &characters);
  }

  void close() override {
    enter();
    for (Dataset& dataset : datasets_) flush(dataset);
    datasets_.clear();
    check(H5Fflush(file_, H5F_SCOPE_LOCAL));
    check(H5Fclose(file_.release()));
  }

 private:
  struct Dataset {
    Handle id;
    std::vector<hsize_t> dimensions;
    hsize_t slice_size = 1;  ///< in values, like `chunk_size`
    hsize_t chunk_size = 1;
    std::vector<double> buffer;
    std::optional<hsize_t> filled;  ///< the values written, if its size is fixed

    std::vector<hsize_t> with_length(hsize_t length) const {
      std::vector<hsize_t> sizes = dimensions;
      sizes[0] = length;
      return sizes;
    }
  };

  static void enter() {
    silence();
    errno = 0;
  }

  /// Where the system gave a reason, such as a full disk, it is clearer than HDF5's.
  hid_t check(hid_t result) const {
    if (result < 0) output_.fail(errno != 0 ? std::generic_category().message(errno) : last_error());
    return result;
  }

  void create_groups_of(const std::string& path) const {
    for (std::size_t slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1)) {
      const std::string name = path.substr(0, slash);
      if (H5Lexists(file_, name.c_str(), H5P_DEFAULT) > 0) continue;
      const Handle creation{H5Pcreate(H5P_GROUP_CREATE)};
      H5Pset_obj_track_times(creation, false);
      const Handle group{check(H5Gcreate2(file_, name.c_str(), H5P_DEFAULT, creation, H5P_DEFAULT))};
    }
  }

  Handle new_dataset(const Layout& layout, hid_t type, hid_t space, hid_t creation) const {
    H5Pset_obj_track_times(creation, false);  // so that equal runs give equal files
    create_groups_of(layout.name);
    Handle dataset{check(H5Dcreate2(file_, layout.name.c_str(), type, space, H5P_DEFAULT, creation, H5P_DEFAULT))};
    name_axes(dataset, layout);
    return dataset;
  }

  void name_axes(hid_t dataset, const Layout& layout) const {
    for (unsigned i = 0; i < layout.axes.size(); ++i) {
      const char* axis = layout.axes[i].c_str();
      if (layout.name == axis) {
        check(H5DSset_scale(dataset, axis));
      } else {
        const Handle scale{check(H5Dopen2(file_, axis, H5P_DEFAULT))};
        check(H5DSattach_scale(dataset, scale, i));
      }
    }
  }

  /// Writes the most of `values` that make a box at the next place in a fixed dataset, and returns their number.
  hsize_t write_box(const Dataset& dataset, std::span<const double> values) const {
    std::vector<hsize_t> start(dataset.dimensions.size());
    std::vector<hsize_t> count(start.size());
    hsize_t size = 1;
    bool whole = true;  // whether the box spans all later dimensions
    for (hsize_t i = start.size(), place = *dataset.filled; i-- > 0; place /= dataset.dimensions[i]) {
      start[i] = place % dataset.dimensions[i];
      count[i] = whole ? std::min<hsize_t>(dataset.dimensions[i] - start[i], values.size() / size) : 1;
      whole = whole && count[i] == dataset.dimensions[i];
      size *= count[i];
    }
    const Handle box{H5Dget_space(dataset.id)};
    check(H5Sselect_hyperslab(box, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
    check(H5Dwrite(dataset.id, H5T_NATIVE_DOUBLE, dataspace(count), box, H5P_DEFAULT, values.data()));
    return size;
  }

  void fill(Dataset& dataset, std::span<const double> values) const {
    while (!values.empty()) {
      const hsize_t written = write_box(dataset, values);
      *dataset.filled += written;
      values = values.subspan(written);
    }
  }

  void write(Dataset& dataset, std::span<const double> values) const {
    enter();
    if (dataset.filled) return fill(dataset, values);
    const std::vector<hsize_t> count = dataset.with_length(values.size() / dataset.slice_size);
    const hsize_t first = dataset.dimensions[0];
    dataset.dimensions[0] += count[0];
    check(H5Dset_extent(dataset.id, dataset.dimensions.data()));
    const Handle slices = select_slices(dataset.id, first, count);
    check(H5Dwrite(dataset.id, H5T_NATIVE_DOUBLE, dataspace(count), slices, H5P_DEFAULT, values.data()));
  }

  void flush(Dataset& dataset) const {
    if (!dataset.buffer.empty()) write(dataset, dataset.buffer);
    dataset.buffer.clear();
  }

  OutputFile& output_;
  Handle file_;
  std::vector<Dataset> datasets_;
};

}  // namespace

std::unique_ptr<Hdf5Writer> create_file(OutputFile& file) {
  silence();
  return std::make_unique<Writer>(file);
}

}  // namespace retinasc::hdf5

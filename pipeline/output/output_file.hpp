#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace retinasc {

/// A file that appears whole under its name on `commit()`, or not at all. Until then an earlier file of that name is
/// untouched, whether the process throws, is killed or fills the disk.
///
/// A symbolic link is followed. A FIFO or a device cannot be replaced, so it is written to directly.
class OutputFile {
 public:
  struct StandardOutput {};

  /// Throws InputError if `target` cannot be written.
  explicit OutputFile(const std::filesystem::path& target);
  explicit OutputFile(StandardOutput /*tag*/);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  /// Buffered. Throws RunError, as do the functions below.
  void write(std::string_view text);

  /// Where a library or another program can open the pending content; it must close the file before `commit()`.
  /// Throws InputError for a FIFO or a device.
  std::filesystem::path seekable_path();

  void commit();

  /// Throws the RunError that says why this file cannot be written.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void open_pending();
  void name_pending();
  void flush();
  [[noreturn]] void fail(int error) const;

  std::string shown_;              ///< the target as the user named it
  std::filesystem::path target_;   ///< with links followed
  std::filesystem::path pending_;  ///< empty while the content has no name
  bool direct_ = false;
  int descriptor_ = -1;
  std::string buffer_;
};

/// A path by which this process and its children can open a file that has no name.
std::filesystem::path path_of_descriptor(int descriptor);

/// Throws InputError if `output` is one of `inputs`, by any path.
void refuse_to_overwrite(const std::filesystem::path& output, const std::vector<std::filesystem::path>& inputs);

/// Writes `text` through an OutputFile.
void write_file(const std::filesystem::path& path, std::string_view text);

}  // namespace retinasc

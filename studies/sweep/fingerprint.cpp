#include "studies/sweep/fingerprint.hpp"

#include <fstream>
#include <retinasc/engine/version.hpp>

#include "pipeline/loader.hpp"
#include "pipeline/resolved.hpp"
#include "studies/sweep/record.hpp"

namespace retinasc {
namespace {

/// Of a file's content, or of that of the files in a folder of images. A pipe cannot be read again.
std::uint64_t checksum_of_data(const std::filesystem::path& path) {
  std::uint64_t sum = 0;
  if (std::filesystem::is_directory(path)) {
    for (const auto& entry : std::filesystem::directory_iterator{path})  // in any order, hence a plain sum
      if (entry.is_regular_file()) sum += sweep_checksum(entry.path().filename().string(), checksum_of_data(entry));
  } else if (std::filesystem::is_regular_file(path)) {
    std::ifstream file{path, std::ios::binary};
    std::string block(1 << 16, '\0');
    while (file.read(block.data(), std::ssize(block)).gcount() > 0)
      sum = sweep_checksum(std::string_view{block}.substr(0, file.gcount()), sum);
  }
  return sum;
}

}  // namespace

std::uint64_t fingerprint_of(const SweepGrid& grid) {
  std::uint64_t sum = sweep_checksum(version(), grid.trials);
  sum = sweep_checksum(resolved_yaml(grid.pipeline.data()), sum);
  // A value of `--set` that only some points use does not show in the resolved pipeline.
  for (const Parameter& given : grid.pipeline.data().origin->overrides)
    sum = sweep_checksum(given.name + '=' + given.text, sum);
  for (const std::filesystem::path& file : grid.files) sum = sweep_checksum("file", sum ^ checksum_of_data(file));
  for (const SweepAxis& axis : grid.axes) {
    sum = sweep_checksum(axis.path, sum);
    for (const std::string& value : axis.values) sum = sweep_checksum(value, sum);
  }
  return sum;
}

}  // namespace retinasc

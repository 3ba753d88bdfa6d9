#pragma once

#include <filesystem>
#include <retinasc/engine/parameters.hpp>

namespace retinasc {

/// The path that a value names: relative to the file in which it was written, or else to the working folder.
inline std::filesystem::path path_named_by(const Parameter& value) {
  return value.place.line > 0 ? std::filesystem::path{value.place.file}.parent_path() / value.text
                              : std::filesystem::path{value.text};
}

}  // namespace retinasc

#pragma once

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <retinasc/engine/parameters.hpp>

#include "formats/registry/file_formats.hpp"

namespace retinasc {

/// Whether a parameter holds the path of a spectrum. A user's own stage may have a number under the same name.
inline bool names_a_spectrum(const Parameter& value) {
  if (value.name != "spectrum" && value.name != "pigment" && value.name != "primaries") return false;
  const std::string extension = std::filesystem::path{value.text}.extension();
  return extension.size() > 1 && extension != ".npy" && value.text.find('$') == std::string::npos &&
         std::all_of(extension.begin() + 1, extension.end(), [](unsigned char c) { return std::isalpha(c) != 0; });
}

/// Whether a parameter is one of those that hold a path.
inline bool names_a_path(const Parameter& value) {
  return value.name == "path" || value.name == "track" || value.name == "hardware.path" || names_a_spectrum(value);
}

/// Whether a value is the path of a map, which gives a number for each cell.
inline bool names_a_map(std::string_view text) {
  static const std::vector<std::string> extensions = extensions_read_by("maps");
  return std::ranges::any_of(extensions, [&](const std::string& extension) { return text.ends_with(extension); });
}

/// Whether a parameter names a file of either kind.
inline bool names_data(const Parameter& value) { return names_a_path(value) || names_a_map(value.text); }

/// Whether a parameter of this name holds rows of weights.
inline bool holds_matrix(std::string_view name) { return name == "kernel" || name == "weights"; }

/// Whether a parameter holds formulas of an `equations` stage.
inline bool holds_equations(const Parameter& value) {
  return value.name == "equations" || value.name.starts_with("equations.");
}

/// Whether signs such as `$` and `+-` in a value are only part of its text.
inline bool holds_text(const Parameter& value) {
  return names_a_path(value) || value.name == "column" || value.name == "time_column" || value.name == "type" ||
         holds_equations(value);
}

/// The path that a value names: relative to the file in which it was written, or else to the working folder.
inline std::filesystem::path path_named_by(const Parameter& value) {
  return value.place.line > 0 ? std::filesystem::path{value.place.file}.parent_path() / value.text
                              : std::filesystem::path{value.text};
}

}  // namespace retinasc

#pragma once

#include <cstddef>
#include <filesystem>
#include <retinasc/engine/error.hpp>
#include <string>

namespace retinasc {

/// The text of a file or pipe, as UTF-8 with `\n` line ends, however it was saved (see `decode_text`).
///
/// Throws InputError for a missing file, a folder, a binary file or one of more than `most_bytes`. The error is placed
/// at `named_at`, where the user named the file.
std::string read_text_file(const std::filesystem::path& path, std::size_t most_bytes, const Place& named_at = {});

}  // namespace retinasc

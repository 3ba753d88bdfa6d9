#pragma once

#include <optional>
#include <string>

namespace retinasc {

/// `bytes` as UTF-8 with `\n` line ends and no byte-order mark, or nothing if they are not text.
///
/// Reads UTF-8 and UTF-16, with or without a mark. A byte that is not part of valid UTF-8 is taken as Windows-1252.
std::optional<std::string> decode_text(std::string bytes);

}  // namespace retinasc

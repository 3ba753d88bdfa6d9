#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace retinasc {

/// `bytes` as UTF-8 with `\n` line ends and no byte-order mark, or nothing if they are not text.
///
/// Reads UTF-8 and UTF-16, with or without a mark. A byte that is not part of valid UTF-8 is taken as Windows-1252.
std::optional<std::string> decode_text(std::string bytes);

/// `text` with the first of each pair of `signs` replaced by the second.
std::string replace_signs(std::string_view text, std::span<const std::pair<std::string_view, std::string_view>> signs);

}  // namespace retinasc

#pragma once

#include <string_view>
#include <vector>

namespace retinasc {

/// Hands any bytes to one of the readers.
struct FuzzTarget {
  std::string_view name;
  void (*read)(std::string_view input);

  /// Whether the reader accepted the input. It throws if the reader throws anything but an InputError, or returns what
  /// its header rules out.
  bool accepts(std::string_view input) const;
};

const std::vector<FuzzTarget>& fuzz_targets();

}  // namespace retinasc

#pragma once

#include <cstdint>

namespace retinasc {

/// A spike of a cell, or an event of an event camera's pixel.
struct Spike {
  double time = 0;         ///< in s
  std::uint32_t cell = 0;  ///< its place in a Frame, which `Shape::position` turns into x and y; 0 for a single cell
  bool polarity = true;    ///< false where the count went down

  bool operator==(const Spike&) const = default;
};

}  // namespace retinasc

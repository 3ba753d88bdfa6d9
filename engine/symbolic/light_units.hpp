#pragma once

#include <algorithm>
#include <array>
#include <retinasc/engine/unit.hpp>

namespace retinasc {

/// Whether a photometer or a power meter gives light in a unit of this dimension.
inline bool measures_light(const Unit& unit) {
  static const std::array<Unit, 7> measures{"td", "scot td", "cd/m^2", "scot cd/m^2", "W", "W/m^2", "1/(m^2 s)"};
  return std::ranges::any_of(measures, [&](const Unit& measure) { return unit.same_dimension(measure); });
}

}  // namespace retinasc

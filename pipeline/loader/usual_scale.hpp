#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// A packaged cell has lengths that its user never wrote, so frames with no scale get a usual one for it. Does
/// `prepare`, and returns the warning if that scale was needed. `packaged` are the stages of such cells.
std::optional<std::string> prepare_with_usual_scale(Network& network, const std::vector<std::size_t>& packaged);

/// A bare length would count cells. For a packaged cell it is in the unit in which the cell `declares` it, as
/// `describe` shows it, so this adds that unit.
void add_units_of_lengths(Parameters& values, const Parameters& declares);

}  // namespace retinasc

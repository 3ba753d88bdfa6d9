#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// Throws InputError if a source gives a display values above 1, as sources do by default, since they give R*/s. It
/// follows the wiring through stages that cannot dim, and no further.
void check_pixel_ranges(const Network& network);

}  // namespace retinasc

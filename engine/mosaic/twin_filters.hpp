#pragma once

#include "engine/network/system.hpp"

namespace retinasc {

/// Where several states filter one signal alike from its steady value, as in layers of ON and OFF cells, this lets the
/// first stand for them all.
void merge_twin_filters(const Network& network, System& system);

}  // namespace retinasc

#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// A loop through a spatial stage takes field steps only if its part has no events. So where stages with events merely
/// read such a part, this puts spatial stages that change nothing between the two, after all the other stages. Returns
/// whether it did.
bool set_spiking_layers_apart(Network& network);

}  // namespace retinasc

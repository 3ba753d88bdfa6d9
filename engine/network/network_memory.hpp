#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// Throws InputError if a run of a prepared network's mosaics would not fit in memory.
void check_memory(const Network& network, Precision precision);

}  // namespace retinasc

#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// A spatial stage gives the same result before a linear filter that is alike in every cell as after it. So where
/// frames reach it through such filters alone, it need work only once for each frame. Where it feeds only such a
/// filter, which no stage reads, it need work only for the samples. A narrow blur before a resampling need work only at
/// the new cells.
///
/// Puts `network`, a copy of `given`, in that order, and returns whether any of it has changed. Every output keeps its
/// place and its values, and further stages follow the others.
bool move_spatial_stages(const Network& given, Network& network, const Options& options);

}  // namespace retinasc

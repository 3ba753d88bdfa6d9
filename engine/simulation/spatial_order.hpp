#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// A spatial stage gives the same result before a linear filter that is alike in every cell as after it. So where
/// frames reach it through such filters alone, it need work only once for each frame. Where it feeds only such a
/// filter, which no stage reads, it need work only for the samples.
///
/// Returns the network in that order, or nothing if none of it changes. Every output keeps its place and its values,
/// and further stages follow the others.
std::optional<Network> with_spatial_stages_moved(const Network& network, const Options& options);

}  // namespace retinasc

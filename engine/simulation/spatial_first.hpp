#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// A spatial stage gives the same result before a linear filter that is alike in every cell as after it. Where frames
/// reach it through such filters alone, it need then work only once for each frame.
///
/// Returns the network with its readers wired to copies of the stages in that order, which follow all the others.
/// Returns nothing if there is no such stage.
std::optional<Network> with_spatial_stages_first(const Network& network, const Options& options);

}  // namespace retinasc

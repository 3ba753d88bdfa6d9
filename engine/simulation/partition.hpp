#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// Some stages of a network as a network of their own. A link from any other stage has become an outside input.
struct Subnetwork {
  Subnetwork(const Network& whole, std::vector<std::size_t> members);

  /// The place in its own network of one of its stages.
  std::size_t place_of(std::size_t stage) const { return std::ranges::lower_bound(stages, stage) - stages.begin(); }

  std::vector<std::size_t> stages;  ///< their places in the whole, in order
  Network network;
};

/// The stages with equations: first all those that are single cells, and then each group of wired mosaic stages.
///
/// A mosaic also holds a copy of the scalar stages upstream of it. So it sees them exactly, and not through a hold.
std::vector<Subnetwork> partition(const Network& network);

}  // namespace retinasc

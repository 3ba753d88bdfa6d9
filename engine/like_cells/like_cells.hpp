#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// Cells that have the same stages and wiring, and that no other stage reads. Their parameters may differ.
struct LikeCells {
  /// For each cell, the places of its stages in the network. Stages that answer to each other have the same place here.
  std::vector<std::vector<std::size_t>> cells;
  /// The stages upstream that all of them read, such as their light.
  std::vector<std::size_t> shared;
};

/// Fewer cells than this are solved faster one by one.
inline constexpr std::size_t fewest_like_cells = 16;

/// The sets of like cells in a prepared network, among its stages that are no mosaic.
///
/// A stage that has many readers, and all that is upstream of it, is shared. The cells are the linked sets of the other
/// stages.
std::vector<LikeCells> find_like_cells(const Network& network, const Options& options);

}  // namespace retinasc

#pragma once

#include <functional>

#include "engine/network/network.hpp"
#include "engine/symbolic/tape.hpp"

namespace retinasc {

/// The cells that one solver carries: a single one, or like cells in the lanes of its tapes, which share its steps.
struct Lanes {
  std::size_t count = 1;  ///< 1 or `tape_lanes`
  /// Of like cells: the solver's network under the names that its stages have in one lane, for messages.
  std::function<Network(std::size_t lane)> network_of;

  Network named(const Network& network, std::size_t lane) const { return network_of ? network_of(lane) : network; }

  /// One lane's value of each node.
  std::vector<double> values_of(std::span<const double> values, std::size_t lane) const {
    std::vector<double> own;
    for (std::size_t place = lane; place < values.size(); place += count) own.push_back(values[place]);
    return own;
  }
};

}  // namespace retinasc

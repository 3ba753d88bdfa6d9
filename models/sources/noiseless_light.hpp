#pragma once

#include <map>

#include "engine/network/network.hpp"

namespace retinasc {

/// Finds what an input would get were there no photon noise before it. Where stages with no states stand between the
/// two, it adds copies of them to the network, after all its stages, and wires those to the light before the noise.
class NoiselessLight {
 public:
  /// An output or, if `is_outside`, an input that no stage drives.
  struct Signal {
    PortId port;
    bool is_outside = false;
    Unit unit;
  };

  explicit NoiselessLight(Network& network) : network_{network} {}

  Signal into(PortId input);

 private:
  std::size_t copy_of(std::size_t stage);

  Network& network_;
  std::map<std::size_t, std::size_t> copies_;  ///< by stage; one that needs no copy stands for itself
};

}  // namespace retinasc

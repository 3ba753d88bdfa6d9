#pragma once

#include <retinasc/modules/stage.hpp>

#include "engine/network.hpp"

namespace retinasc {

/// The stages of an elaborated simulation, and what their ports are bound to.
struct Wiring {
  /// An output whose signal someone may look at.
  struct Outlet {
    PortId port;
    sc_core::sc_signal_inout_if<double>* signal = nullptr;
    bool foreign_reader = false;  ///< a port of a module that is no stage or probe
    bool visible = false;         ///< to user code that has no port on it, or to a trace file
    std::vector<Ticks> probe_periods;
  };

  /// Throws InputError if units disagree.
  Wiring();

  const sc_core::sc_signal_in_if<double>& signal_into(PortId input) const;

  std::vector<Stage*> stages;  ///< as in the network
  Network network;
  std::vector<Outlet> outlets;
};

}  // namespace retinasc

#pragma once

#include "engine/network/network.hpp"
#include "modules/scheduler/roles.hpp"
#include "modules/scheduler/signals.hpp"

namespace retinasc {

/// The stages of an elaborated simulation, and what their ports are bound to.
struct Wiring {
  /// An output whose signal someone may look at.
  struct Outlet {
    PortId port;
    BoundSignal signal;
    bool foreign_reader = false;  ///< a port of a module that is no stage or probe
    bool visible = false;         ///< to user code that has no port on it, or to a trace file
    std::vector<Ticks> probe_periods;
    bool sampled = false;  ///< by hardware, which has a clock in either timing
  };

  struct SpikeReader {
    const SpikeReaderRole* role;
    std::vector<PortId> outputs;  ///< by port
  };

  /// Takes all the modules of the simulation. Throws InputError if units or shapes disagree.
  explicit Wiring(const std::vector<sc_core::sc_module*>& modules);

  BoundSignal signal_into(PortId input) const { return BoundSignal{*stages[input.stage].inputs->at(input.port)}; }
  std::vector<PortId> outlet_ports() const;

  std::vector<StageRole> stages;  ///< as in the network
  Network network;
  std::vector<Outlet> outlets;
  std::vector<SpikeReader> spike_readers;
};

}  // namespace retinasc

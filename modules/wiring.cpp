#include "modules/wiring.hpp"

#include <cstring>
#include <retinasc/modules/probe.hpp>
#include <unordered_map>

#include "modules/hierarchy.hpp"
#include "modules/private_signal.hpp"

namespace retinasc {

Wiring::Wiring() : stages{objects_of_type<Stage>()} {
  std::sort(stages.begin(), stages.end(), [](auto* a, auto* b) { return std::strcmp(a->name(), b->name()) < 0; });
  std::unordered_map<const sc_core::sc_interface*, std::size_t> outlet_of;
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    const ModelData& model = network.stages.emplace_back(stages[stage]->name(), stages[stage]->model()).data();
    for (std::size_t port = 0; port < model.outputs.size(); ++port) {
      sc_core::sc_signal_inout_if<double>* signal = stages[stage]->output(model.outputs[port].name)[0];
      outlet_of[signal] = outlets.size();
      outlets.push_back({{stage, port}, signal, false, dynamic_cast<PrivateSignal*>(signal) == nullptr});
    }
  }

  for (std::size_t stage = 0; stage < stages.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port)
      if (const auto driver = outlet_of.find(&signal_into({stage, port})); driver != outlet_of.end())
        network.stages[stage].links[port] = {outlets[driver->second].port};
  inherit_parameters(network);
  infer_units(network);

  for (auto* port : objects_of_type<sc_core::sc_port_b<sc_core::sc_signal_in_if<double>>>()) {
    const sc_core::sc_object* owner = port->get_parent_object();
    if (dynamic_cast<const NamedPorts*>(owner) != nullptr) continue;
    for (int binding = 0; binding < port->size(); ++binding) {
      const auto found = outlet_of.find((*port)[binding]);
      if (found == outlet_of.end()) continue;
      if (const auto* probe = dynamic_cast<const Probe*>(owner))
        outlets[found->second].probe_periods.push_back(to_ticks(probe->interval()));
      else
        outlets[found->second].foreign_reader = true;
    }
  }
  std::erase_if(outlets, [](const Outlet& outlet) {
    return !outlet.visible && !outlet.foreign_reader && outlet.probe_periods.empty();
  });
}

const sc_core::sc_signal_in_if<double>& Wiring::signal_into(PortId input) const {
  return *stages[input.stage]->input(network.stages[input.stage].data().input(input.port).name)[0];
}

}  // namespace retinasc

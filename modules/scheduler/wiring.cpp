#include "modules/scheduler/wiring.hpp"

#include <algorithm>
#include <unordered_map>

#include "engine/model/spike_events.hpp"
#include "models/sources/light_paths.hpp"
#include "modules/scheduler/hierarchy.hpp"

namespace retinasc {
namespace {

using OutletsBySignal = std::unordered_map<const sc_core::sc_interface*, Wiring::Outlet*>;

template <class Value>
void note_reader(sc_core::sc_object& object, const ReaderRole* role, const OutletsBySignal& outlets) {
  auto* port = object_as<sc_core::sc_port_b<sc_core::sc_signal_in_if<Value>>>(object);
  const auto is = [role](ReaderRole::Kind kind) { return role != nullptr && role->kind == kind; };
  for (int binding = 0; port != nullptr && binding < port->size(); ++binding) {
    const auto found = outlets.find((*port)[binding]);
    if (found == outlets.end()) continue;
    if (is(ReaderRole::Kind::probe))
      found->second->probe_periods.push_back(role->period);
    else
      found->second->foreign_reader = true;
    found->second->sampled |= is(ReaderRole::Kind::sampler);
  }
}

void find_readers(const std::vector<sc_core::sc_module*>& modules, const OutletsBySignal& outlets) {
  for (const sc_core::sc_module* module : modules) {
    const auto* role = role_of<ReaderRole>(*module);
    if (role != nullptr && role->kind == ReaderRole::Kind::none) continue;
    for (sc_core::sc_object* object : module->get_child_objects()) {
      note_reader<double>(*object, role, outlets);
      note_reader<Frame>(*object, role, outlets);
    }
  }
}

Wiring::SpikeReader spike_reader(const SpikeReaderRole& role, const Network& network, const OutletsBySignal& outlets) {
  Wiring::SpikeReader reader{&role};
  for (sc_core::sc_object* port : role.ports) {
    const auto found = outlets.find(BoundSignal{*port}.identity());
    if (found == outlets.end())
      throw InputError{std::string{port->name()} + " must be bound to the signal of a stage's output"};
    const PortId output = reader.outputs.emplace_back(found->second->port);
    if (spike_events(network.stages[output.stage].data(), output.port).empty())
      throw InputError{std::string{port->name()} + " is bound to " + network.output_name(output) +
                       ", which is no count of spikes"};
  }
  return reader;
}

std::vector<StageRole> stages_by_name(const std::vector<sc_core::sc_module*>& modules) {
  std::vector<std::pair<std::string_view, const StageRole*>> named;
  for (const sc_core::sc_module* module : modules)
    if (const auto* role = role_of<StageRole>(*module)) named.emplace_back(module->name(), role);
  std::sort(named.begin(), named.end());
  std::vector<StageRole> stages;
  stages.reserve(named.size());
  for (const auto& [name, role] : named) stages.push_back(*role);
  return stages;
}

}  // namespace

Wiring::Wiring(const std::vector<sc_core::sc_module*>& modules) : stages{stages_by_name(modules)} {
  network.stages.reserve(stages.size());
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    network.stages.emplace_back(stages[stage].module->name(), *stages[stage].model, *stages[stage].place);
    for (std::size_t port = 0; port < stages[stage].outputs->size(); ++port) {
      const BoundSignal signal{*stages[stage].outputs->at(port)};
      outlets.push_back({{stage, port}, signal, false, !signal.is_private()});
    }
  }
  OutletsBySignal by_signal{outlets.size()};
  for (Outlet& outlet : outlets) by_signal[outlet.signal.identity()] = &outlet;

  for (std::size_t stage = 0; stage < stages.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port) {
      const BoundSignal signal = signal_into({stage, port});
      if (const auto driver = by_signal.find(signal.identity()); driver != by_signal.end())
        network.stages[stage].links[port] = {driver->second->port};
      else if (!(network.stages[stage].outside[port].shape = signal.read().shape()).is_mosaic() && signal.of_frames())
        throw InputError{"the signal into " + network.input_name({stage, port}) +
                         " needs a frame as its initial value, to give the mosaic its shape"};
    }
  prepare(network);
  mark_light(network);
  for (const Outlet& outlet : outlets)
    if (const Shape& shape = network.stages[outlet.port.stage].shape; shape.is_mosaic() && !outlet.signal.of_frames())
      throw InputError{network.output_name(outlet.port) + " is a mosaic of " + shape.text() +
                       "; list it among the FramePorts"};

  find_readers(modules, by_signal);
  for (const sc_core::sc_module* module : modules)
    if (const auto* role = role_of<SpikeReaderRole>(*module))
      spike_readers.push_back(spike_reader(*role, network, by_signal));
  std::erase_if(outlets, [](const Outlet& outlet) {
    return !outlet.visible && !outlet.foreign_reader && outlet.probe_periods.empty();
  });
}

std::vector<PortId> Wiring::outlet_ports() const {
  std::vector<PortId> ports;
  for (const Outlet& outlet : outlets) ports.push_back(outlet.port);
  return ports;
}

}  // namespace retinasc

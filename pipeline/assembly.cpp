#include "pipeline/assembly.hpp"

#include <functional>

#include "modules/hierarchy.hpp"
#include "modules/private_signal.hpp"

namespace retinasc {

class Assembly::Subsystem : public sc_core::sc_module {
 public:
  Subsystem(const sc_core::sc_module_name& name, const std::function<void()>& fill) : sc_module{name} { fill(); }
};

Assembly::Assembly(const PipelineData& pipeline, NamedPorts* outside) {
  add_stages(pipeline.network, 0, pipeline.network.stages.size(), 0);
  bind(pipeline, outside);
}

/// Adds the stages from `first` to `last`, whose names share their first `prefix` characters.
void Assembly::add_stages(const Network& network, std::size_t first, std::size_t last, std::size_t prefix) {
  while (first < last) {
    const std::string& path = network.stages[first].name;
    const std::size_t dot = path.find('.', prefix);
    const std::string name = free_name(path.substr(prefix, dot - prefix));
    if (dot == std::string::npos) {
      stages_.push_back(std::make_unique<Stage>(name.c_str(), network.stages[first++].model));
      continue;
    }
    std::size_t end = first;
    while (end < last && network.stages[end].name.starts_with(path.substr(0, dot + 1))) ++end;
    auto subsystem = std::make_unique<Subsystem>(name.c_str(), [&] { add_stages(network, first, end, dot + 1); });
    subsystems_.push_back(std::move(subsystem));
    first = end;
  }
}

void Assembly::bind(const PipelineData& pipeline, NamedPorts* outside) {
  const Network& network = pipeline.network;
  const auto in = [&](PortId id) -> auto& {
    return stages_[id.stage]->input(network.stages[id.stage].data().input(id.port).name);
  };
  const auto exported = [&](PortId id) -> NamedPorts::Out* {
    NamedPorts::Out* port = nullptr;
    for (const Interface::Output& output : pipeline.interface.outputs) {
      if (outside == nullptr || output.port != id) continue;
      if (port != nullptr) throw InputError{network.output_name(id) + " cannot drive two ports of one module"};
      port = &outside->output(output.name);
    }
    return port;
  };

  signals_.resize(stages_.size());
  for (std::size_t stage = 0; stage < stages_.size(); ++stage)
    for (const Definition& output : network.stages[stage].data().outputs) {
      NamedPorts::Out* port = exported({stage, signals_[stage].size()});
      auto& signal = signals_[stage].emplace_back();
      if (port != nullptr) {
        stages_[stage]->output(output.name).bind(*port);
        continue;
      }
      const std::string name = free_name(std::string{stages_[stage]->basename()} + '_' + output.name);
      signal = outside != nullptr ? std::make_unique<sc_core::sc_signal<double>>(name.c_str())
                                  : std::make_unique<PrivateSignal>();
      stages_[stage]->output(output.name).bind(*signal);
    }

  for (std::size_t stage = 0; stage < stages_.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port) {
      const auto& link = network.stages[stage].links[port];
      if (!link) continue;
      if (NamedPorts::Out* driver = exported(link->from))
        in({stage, port}).bind(*driver);
      else
        in({stage, port}).bind(signal(link->from));
    }
  for (const Interface::Input& input : pipeline.interface.inputs)
    for (const PortId port : input.ports) in(port).bind(outside->input(input.name));
}

}  // namespace retinasc

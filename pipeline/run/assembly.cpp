#include "pipeline/run/assembly.hpp"

#include <functional>

#include "modules/scheduler/hierarchy.hpp"
#include "modules/scheduler/signals.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

std::unique_ptr<Stage> make_stage(const std::string& name, const Network& network, const Network::Member& stage) {
  NamedPorts::FramePorts frames;
  for (std::size_t port = 0; port < stage.links.size(); ++port)
    if (stage.links[port] && network.stages[stage.links[port]->from.stage].shape.is_mosaic())
      frames.inputs.push_back(stage.data().input(port).name);
  if (stage.shape.is_mosaic()) frames.outputs = names_of(stage.data().outputs);
  return std::make_unique<Stage>(name.c_str(), stage.model, Parameters{}, frames, stage.place);
}

/// Whether hardware takes its place, so that the user's module is not made.
bool is_replaced(const PipelineData& pipeline, const ForeignStage& foreign) {
  return std::any_of(pipeline.stand_ins.begin(), pipeline.stand_ins.end(), [&](const StandIn& stand_in) {
    return std::count(stand_in.stages.begin(), stand_in.stages.end(), foreign.stage) > 0;
  });
}

}  // namespace

class Assembly::Subsystem : public sc_core::sc_module {
 public:
  Subsystem(const sc_core::sc_module_name& name, const std::function<void()>& fill) : sc_module{name} { fill(); }
};

Assembly::Assembly(const PipelineData& pipeline, NamedPorts* outside) {
  std::optional<Network> relayed;
  if (!pipeline.stand_ins.empty() || !pipeline.foreign.empty()) relayed = with_relays(pipeline);
  for (const ForeignStage& foreign : pipeline.foreign)
    if (!is_replaced(pipeline, foreign)) make_relay(relayed->stages[foreign.stage]);
  const Network& network = relayed ? *relayed : pipeline.network;
  add_stages(network, 0, network.stages.size(), 0);
  const Carriers carriers = bind(network, pipeline.interface, outside);
  add_hardware(pipeline, carriers);
  add_foreign_modules(pipeline, carriers);
}

// SystemC finds a port or one of our signals soonest if it is the last that was made.
Assembly::~Assembly() {
  foreign_.clear();
  hardware_.clear();
  while (!signals_.empty()) signals_.pop_back();
  while (!stages_.empty()) stages_.pop_back();
}

/// Adds the stages from `first` to `last`, whose names share their first `prefix` characters.
void Assembly::add_stages(const Network& network, std::size_t first, std::size_t last, std::size_t prefix) {
  while (first < last) {
    const std::string& path = network.stages[first].name;
    const std::size_t dot = path.find('.', prefix);
    const std::string name = free_name(path.substr(prefix, dot - prefix));
    if (dot == std::string::npos) {
      stages_.push_back(make_stage(name, network, network.stages[first++]));
      continue;
    }
    std::size_t end = first;
    while (end < last && network.stages[end].name.starts_with(path.substr(0, dot + 1))) ++end;
    auto subsystem = std::make_unique<Subsystem>(name.c_str(), [&] { add_stages(network, first, end, dot + 1); });
    subsystems_.push_back(std::move(subsystem));
    first = end;
  }
}

Assembly::Carriers Assembly::bind(const Network& network, const Interface& ports, NamedPorts* outside) {
  // What each output is bound to: a port of the enclosing module, or else a signal of its own.
  Carriers carriers;
  for (const auto& stage : stages_) {
    carriers.emplace_back(stage->outputs().size());
    signals_.emplace_back(stage->outputs().size());
  }
  for (std::size_t i = 0; outside != nullptr && i < ports.outputs.size(); ++i) {
    const PortId port = ports.outputs[i].port;
    if (std::exchange(carriers[port.stage][port.port], outside->outputs()[i].get()) != nullptr)
      throw InputError{network.output_name(port) + " cannot drive two ports of one module"};
  }
  for (std::size_t stage = 0; stage < stages_.size(); ++stage)
    for (std::size_t port = 0; port < carriers[stage].size(); ++port) {
      sc_core::sc_object& out = *stages_[stage]->outputs()[port];
      const std::string name =
          outside != nullptr ? free_name(std::string{stages_[stage]->basename()} + '_' + out.basename()) : "";
      if (carriers[stage][port] == nullptr)
        carriers[stage][port] = (signals_[stage][port] = make_signal(carries_frames(out), name)).get();
      bind_port(out, *carriers[stage][port]);
    }

  for (std::size_t stage = 0; stage < stages_.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port)
      if (const auto& link = network.stages[stage].links[port])
        bind_port(*stages_[stage]->inputs()[port], *carriers[link->from.stage][link->from.port]);
  for (std::size_t i = 0; outside != nullptr && i < ports.inputs.size(); ++i)
    for (const PortId port : ports.inputs[i].ports)
      bind_port(*stages_[port.stage]->inputs()[port.port], *outside->inputs()[i]);
  return carriers;
}

void Assembly::add_hardware(const PipelineData& pipeline, const Carriers& carriers) {
  for (const StandIn& stand_in : pipeline.stand_ins) {
    Stage& wires = *stages_[pipeline.network.stages.size() + hardware_.size()];
    auto module = std::make_unique<SampledModule>(sc_core::sc_gen_unique_name("$hardware"), stand_in.inputs.size(),
                                                  stand_in.outputs.size() + stand_in.wires.size(),
                                                  to_ticks(pipeline.options.step), static_cast<int>(hardware_.size()),
                                                  stand_in.make());
    for (std::size_t i = 0; i < stand_in.inputs.size(); ++i)
      bind_port(module->in[i], *carriers[stand_in.inputs[i].stage][stand_in.inputs[i].port]);
    for (std::size_t i = 0; i < module->out.size(); ++i) {
      const bool is_wire = i >= stand_in.outputs.size();
      sc_core::sc_signal<double>& signal = add_signal(is_wire ? 0 : stand_in.resting[i]);
      module->out[i].bind(signal);
      bind_port(is_wire ? *wires.inputs()[i - stand_in.outputs.size()]
                        : stages_[stand_in.outputs[i].stage]->input("from" + std::to_string(stand_in.outputs[i].port)),
                signal);
    }
    hardware_.emplace_back(stand_in.name, std::move(module));
  }
}

void Assembly::add_foreign_modules(const PipelineData& pipeline, const Carriers& carriers) {
  if (pipeline.foreign.empty()) return;
  const std::vector<std::vector<double>> resting = resting_outputs(pipeline);
  for (std::size_t index = 0; index < pipeline.foreign.size(); ++index) {
    if (is_replaced(pipeline, pipeline.foreign[index])) continue;
    const auto& [stage, make] = pipeline.foreign[index];
    const Network::Member& member = pipeline.network.stages[stage];
    const ModelData& model = member.data();
    std::string name = member.name + "_module";
    std::replace(name.begin(), name.end(), '.', '_');
    ForeignModule& module =
        foreign_.emplace_back(make(free_name(name).c_str(), member.model), member.place, model.type);
    for (std::size_t port = 0; port < model.inputs.size(); ++port) {
      // A source's own signal keeps the photons of a flash between two edges; the relay's is in the port's unit.
      const auto& link = member.links[port];
      const bool direct =
          link && pipeline.network.output_unit(link->from).convert(1, pipeline.network.input_unit({stage, port})) == 1;
      bind_port(module.input(model.input(port).name),
                direct ? *carriers[link->from.stage][link->from.port] : *carriers[stage][model.outputs.size() + port]);
    }
    for (std::size_t port = 0; port < model.outputs.size(); ++port) {
      sc_core::sc_signal<double>& signal = add_signal(resting[index][port]);
      module.output(model.outputs[port].name).bind(signal);
      bind_port(*stages_[stage]->inputs()[model.inputs.size() + port], signal);
    }
    module.complete(to_ticks(pipeline.options.step));
  }
}

sc_core::sc_signal<double>& Assembly::add_signal(double initial) {
  return *outside_signals_.emplace_back(
      std::make_unique<sc_core::sc_signal<double>>(sc_core::sc_gen_unique_name("$word"), initial));
}

void Assembly::report_overflows() const {
  for (const auto& [name, module] : hardware_)
    if (module->overflows() > 0)
      SC_REPORT_WARNING("retinasc", (name + " saturated in " + std::to_string(module->overflows()) +
                                     " steps, first at t = " + readable(module->first_overflow()) +
                                     " s; give it more headroom, or wider formats")
                                        .c_str());
}

}  // namespace retinasc

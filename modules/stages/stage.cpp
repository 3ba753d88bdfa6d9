#include <retinasc/modules/scheduler.hpp>
#include <retinasc/modules/stage.hpp>
#include <utility>

#include "engine/model/model_data.hpp"
#include "modules/scheduler/hierarchy.hpp"
#include "modules/scheduler/roles.hpp"
#include "modules/scheduler/signals.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

using Ports = std::vector<std::shared_ptr<sc_core::sc_object>>;

/// The key of each port is its base name, less the mark that keeps it apart from another object of that name.
template <class Port>
Port& port_named(const sc_core::sc_module& owner, const Ports& ports, std::string_view name, const std::string& role) {
  const auto key_of = [](const sc_core::sc_object& port) {
    const std::string_view base = port.basename();
    return base.substr(0, base.find('$'));
  };
  for (const auto& port : ports) {
    if (key_of(*port) != name) continue;
    if (auto* typed = object_as<Port>(*port)) return *typed;
    throw InputError{std::string{port->name()} + (carries_frames(*port)
                                                      ? " carries frames; use frame_" + role + "()"
                                                      : " carries numbers; list it among the FramePorts")};
  }
  std::vector<std::string> names;
  for (const auto& port : ports) names.emplace_back(key_of(*port));
  throw InputError{std::string{owner.name()} + " has no " + role + " '" + std::string{name} + "'" +
                   suggestion(name, names)};
}

/// The module holds nothing but its ports as yet, so a search of the whole simulation for a free name is needless.
std::string free_port_name(const sc_core::sc_module& owner, std::string name) {
  const std::size_t prefix = std::string_view{owner.name()}.size() + 1;
  const auto is_taken = [&](const sc_core::sc_object* port) { return name == port->name() + prefix; };
  constexpr std::size_t few = 32;
  if (owner.get_child_objects().size() > few) return free_name(name);
  while (std::ranges::any_of(owner.get_child_objects(), is_taken)) name += '$';
  return name;
}

template <template <class> class Port>
Ports make_ports(const sc_core::sc_module& owner, const std::vector<std::string>& names,
                 const std::vector<std::string>& of_frames) {
  Ports ports;
  ports.reserve(names.size());
  for (const std::string& name : names)
    if (std::find(of_frames.begin(), of_frames.end(), name) != of_frames.end())
      ports.push_back(std::make_shared<Port<Frame>>(free_port_name(owner, name).c_str()));
    else
      ports.push_back(std::make_shared<Port<double>>(free_port_name(owner, name).c_str()));
  return ports;
}

NamedPorts::FramePorts with_implied_outputs(NamedPorts::FramePorts frames, const ModelData& model) {
  if (model.frame_source || (!frames.inputs.empty() && !model.spatial_operation))
    frames.outputs = names_of(model.outputs);
  return frames;
}

}  // namespace

NamedPorts::NamedPorts(const sc_core::sc_module_name& name, const std::vector<std::string>& inputs,
                       const std::vector<std::string>& outputs, const FramePorts& frames)
    : sc_module{name},
      inputs_{make_ports<sc_core::sc_in>(*this, inputs, frames.inputs)},
      outputs_{make_ports<sc_core::sc_out>(*this, outputs, frames.outputs)},
      role_{give_role(*this, ReaderRole{ReaderRole::Kind::none})} {}

NamedPorts::In& NamedPorts::input(std::string_view name) { return port_named<In>(*this, inputs_, name, "input"); }
NamedPorts::Out& NamedPorts::output(std::string_view name) { return port_named<Out>(*this, outputs_, name, "output"); }
NamedPorts::FrameIn& NamedPorts::frame_input(std::string_view name) {
  return port_named<FrameIn>(*this, inputs_, name, "input");
}
NamedPorts::FrameOut& NamedPorts::frame_output(std::string_view name) {
  return port_named<FrameOut>(*this, outputs_, name, "output");
}

void NamedPorts::before_end_of_elaboration() {
  for (const auto& port : outputs_)
    if (object_as<sc_core::sc_port_base>(*port)->bind_count() == 0)
      bind_port(*port, *loose_ends_.emplace_back(make_signal(carries_frames(*port))));
}

Stage::Stage(const sc_core::sc_module_name& name, Model model, const Parameters& parameters, const FramePorts& frames,
             Place place)
    : NamedPorts{name, std::as_const(model).data().input_names(), names_of(std::as_const(model).data().outputs),
                 with_implied_outputs(frames, std::as_const(model).data())},
      model_{std::move(model)},
      place_{std::move(place)},
      stage_role_{give_role(
          *this, StageRole{this, &model_, &place_, &inputs(), &outputs(),
                           this->model().data().events.empty() ? nullptr : std::make_shared<AwaitedEvents>()})} {
  if (!parameters.empty()) model_.set(parameters);
}

const sc_core::sc_event& Stage::event(std::string_view name) {
  const std::vector<Model::Event>& events = model().data().events;
  const Model::Event* found = find_named(events, name);
  if (found == nullptr)
    throw InputError{std::string{this->name()} + " has no event '" + std::string{name} + "'" +
                     suggestion(name, names_of(events))};
  if (std::ranges::any_of(outputs(), [](const auto& port) { return carries_frames(*port); }))
    throw InputError{std::string{this->name()} +
                     " is a mosaic, whose events cannot be waited on; watch one of its outputs"};
  AwaitedEvents& awaited = *role_of<StageRole>(*this)->awaited;
  const auto [entry, is_new] = awaited.entries.try_emplace(found - events.data());
  if (is_new && sc_core::sc_is_running()) awaited.added.notify(sc_core::SC_ZERO_TIME);
  return entry->second.event;
}

void Stage::before_end_of_elaboration() {
  NamedPorts::before_end_of_elaboration();
  if (has_scheduler_) return;
  // A search passes every object in the simulation, so one serves all the stages.
  bool is_scheduled = false;
  for (sc_module* module : objects_of_type<sc_module>()) {
    is_scheduled |= object_as<Scheduler>(*module) != nullptr;
    if (auto* stage = object_as<Stage>(*module)) stage->has_scheduler_ = true;
  }
  if (!is_scheduled) default_scheduler_ = std::make_unique<Scheduler>("$scheduler");
}

}  // namespace retinasc

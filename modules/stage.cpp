#include <retinasc/modules/scheduler.hpp>
#include <retinasc/modules/stage.hpp>

#include "engine/model_data.hpp"
#include "engine/text.hpp"
#include "modules/hierarchy.hpp"
#include "modules/private_signal.hpp"

namespace retinasc {
namespace {

/// The key of each port is its base name, less the mark that keeps it apart from another object of that name.
template <class Port>
Port& port_named(const sc_core::sc_module& owner, const std::vector<std::unique_ptr<Port>>& ports,
                 std::string_view name, const char* role) {
  std::vector<std::string> names;
  for (const auto& port : ports) {
    const std::string_view base = port->basename();
    if (names.emplace_back(base.substr(0, base.find('$'))) == name) return *port;
  }
  throw InputError{std::string{owner.name()} + " has no " + role + " '" + std::string{name} + "'" +
                   suggestion(name, names)};
}

}  // namespace

NamedPorts::NamedPorts(const sc_core::sc_module_name& name, const std::vector<std::string>& inputs,
                       const std::vector<std::string>& outputs)
    : sc_module{name} {
  for (const std::string& port : inputs) inputs_.push_back(std::make_unique<In>(free_name(port).c_str()));
  for (const std::string& port : outputs) outputs_.push_back(std::make_unique<Out>(free_name(port).c_str()));
}

NamedPorts::In& NamedPorts::input(std::string_view name) { return port_named(*this, inputs_, name, "input"); }

NamedPorts::Out& NamedPorts::output(std::string_view name) { return port_named(*this, outputs_, name, "output"); }

void NamedPorts::before_end_of_elaboration() {
  for (const auto& port : outputs_)
    if (port->bind_count() == 0) port->bind(*loose_ends_.emplace_back(std::make_unique<PrivateSignal>()));
}

Stage::Stage(const sc_core::sc_module_name& name, Model model, const Parameters& parameters)
    : NamedPorts{name, model.data().input_names(), names_of(model.data().outputs)}, model_{std::move(model)} {
  model_.set(parameters);
}

void Stage::before_end_of_elaboration() {
  NamedPorts::before_end_of_elaboration();
  if (objects_of_type<Scheduler>(1).empty()) default_scheduler_ = std::make_unique<Scheduler>("$scheduler");
}

}  // namespace retinasc

#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <retinasc/engine/model.hpp>
#include <retinasc/engine/spike.hpp>
#include <span>
#include <systemc>
#include <vector>

#include "engine/model/ticks.hpp"

// A module tells the scheduler what it is by a SystemC attribute, so the scheduler need know no module's class.
namespace retinasc {

/// The events of a stage that other modules wait on.
struct AwaitedEvents {
  struct Entry {
    sc_core::sc_event event;
    std::optional<std::size_t> count;  ///< how often it had happened when the scheduler last looked
  };

  std::map<std::size_t, Entry> entries;  ///< by their places in the model
  sc_core::sc_event added;               ///< wakes the scheduler for one that is asked for during the run
};

/// A module that the scheduler solves. Its ports are in the order of the model's.
struct StageRole {
  static constexpr const char* attribute = "retinasc.stage";
  using Ports = std::vector<std::shared_ptr<sc_core::sc_object>>;

  const sc_core::sc_module* module;
  const Model* model;
  const Place* place;
  const Ports* inputs;
  const Ports* outputs;
  std::shared_ptr<AwaitedEvents> awaited;  ///< null if the model has no events
};

/// When a module looks at its inputs. One without this role may do so at any time.
struct ReaderRole {
  static constexpr const char* attribute = "retinasc.reader";
  enum class Kind {
    none,     ///< Its ports only lead to stages, or to the modules inside it.
    probe,    ///< It looks at each multiple of `period`, and drives nothing.
    sampler,  ///< It is hardware, which has a clock in either timing.
  };

  Kind kind;
  Ticks period = 0;
};

/// A module that is handed the spikes of the outputs to which its ports are bound.
struct SpikeReaderRole {
  static constexpr const char* attribute = "retinasc.spike_reader";

  std::vector<sc_core::sc_object*> ports;
  std::vector<Ticks> periods;  ///< It gets them at each multiple of these.
  std::function<void(std::span<const std::vector<Spike>>)> listener;
};

/// The module must keep the result for as long as it lives.
template <class Role>
std::shared_ptr<sc_core::sc_attr_base> give_role(sc_core::sc_module& module, const Role& role) {
  auto attribute = std::make_shared<sc_core::sc_attribute<Role>>(Role::attribute, role);
  module.add_attribute(*attribute);
  return attribute;
}

/// Null if the object has no such role.
template <class Role>
const Role* role_of(const sc_core::sc_object& object) {
  if (object.num_attributes() == 0) return nullptr;
  for (const sc_core::sc_attr_base* attribute : object.attr_cltn())
    if (attribute->name() == Role::attribute)
      return &dynamic_cast<const sc_core::sc_attribute<Role>&>(*attribute).value;
  return nullptr;
}

}  // namespace retinasc

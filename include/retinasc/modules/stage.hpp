#pragma once

#include <memory>
#include <retinasc/engine/model.hpp>
#include <systemc>
#include <vector>

namespace retinasc {

/// A module whose signal ports are found by name. An output that is left unbound goes nowhere.
class NamedPorts : public sc_core::sc_module {
 public:
  using In = sc_core::sc_in<double>;
  using Out = sc_core::sc_out<double>;

  /// These throw InputError if there is no such port.
  In& input(std::string_view name);
  Out& output(std::string_view name);

 protected:
  NamedPorts(const sc_core::sc_module_name& name, const std::vector<std::string>& inputs,
             const std::vector<std::string>& outputs);
  void before_end_of_elaboration() override;

 private:
  std::vector<std::unique_ptr<In>> inputs_;
  std::vector<std::unique_ptr<Out>> outputs_;
  std::vector<std::unique_ptr<sc_core::sc_signal<double>>> loose_ends_;
};

/// A model as a SystemC module, with a port for each of its inputs and outputs.
///
/// A stage has no process of its own. The Scheduler finds the stages that are wired to each other, solves them
/// together, and writes their outputs. Any other module may read or drive their signals.
class Stage : public NamedPorts {
 public:
  /// Throws InputError on a parameter that the model does not have or accept.
  Stage(const sc_core::sc_module_name& name, Model model, const Parameters& parameters = {});

  const Model& model() const { return model_; }
  const char* kind() const override { return "retinasc::Stage"; }

 protected:
  void before_end_of_elaboration() override;

 private:
  Model model_;
  std::unique_ptr<sc_core::sc_module> default_scheduler_;
};

/// The stage of the model that `build` returns. `build` may take the Parameters.
template <auto build>
class StageOf : public Stage {
 public:
  explicit StageOf(const sc_core::sc_module_name& name, const Parameters& parameters = {})
      : Stage{name, build_model(build, parameters), parameters} {}
};

}  // namespace retinasc

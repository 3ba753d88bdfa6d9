#pragma once

#include <retinasc/modules/stage.hpp>

#include "modules/stages/foreign_module.hpp"
#include "modules/stages/sampled_module.hpp"
#include "pipeline/loader/pipeline_data.hpp"

namespace retinasc {

/// A pipeline's stages as SystemC modules, bound by signals, inside the module under construction or at the top. A
/// file stage becomes a module with its stages inside.
class Assembly {
 public:
  /// The pipeline's own inputs and outputs are bound to the ports of `outside`. With none, nothing but the probes
  /// bound by `signal` can see any signal.
  Assembly(const PipelineData& pipeline, NamedPorts* outside);
  Assembly(const Assembly&) = delete;
  Assembly& operator=(const Assembly&) = delete;
  ~Assembly();

  sc_core::sc_object& signal(PortId output) { return *signals_[output.stage][output.port]; }

  /// Warns of each piece of hardware that has saturated.
  void report_overflows() const;

 private:
  class Subsystem;
  void add_stages(const Network& network, std::size_t first, std::size_t last, std::size_t prefix);
  using Carriers = std::vector<std::vector<sc_core::sc_object*>>;
  Carriers bind(const Network& network, const Interface& ports, NamedPorts* outside);
  void add_hardware(const PipelineData& pipeline, const Carriers& carriers);
  void add_foreign_modules(const PipelineData& pipeline, const Carriers& carriers);
  sc_core::sc_signal<double>& add_signal(double initial);

  std::vector<std::unique_ptr<sc_core::sc_module>> subsystems_;
  std::vector<std::unique_ptr<Stage>> stages_;
  std::vector<std::vector<std::shared_ptr<sc_core::sc_object>>> signals_;
  std::vector<std::unique_ptr<sc_core::sc_signal<double>>> outside_signals_;  ///< driven by hardware or foreign modules
  std::vector<std::pair<std::string, std::unique_ptr<SampledModule>>> hardware_;
  std::vector<ForeignModule> foreign_;
};

}  // namespace retinasc

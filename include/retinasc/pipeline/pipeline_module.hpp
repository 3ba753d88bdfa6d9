#pragma once

#include <retinasc/modules/stage.hpp>
#include <retinasc/pipeline/pipeline.hpp>

namespace retinasc {

class Assembly;

/// A pipeline as one module of your own simulation, with its `inputs` and `outputs` as ports. Its `simulation` and
/// `record` play no part: your Scheduler times it.
class PipelineModule : public NamedPorts {
 public:
  PipelineModule(const sc_core::sc_module_name& name, const Pipeline& pipeline);
  ~PipelineModule() override;

 protected:
  /// Pipeline::packaged, with no new catalogue for each cell.
  static Pipeline packaged(std::string_view name, const Parameters& parameters) {
    static const Catalogue built_in;
    return Pipeline::packaged(name, parameters, built_in);
  }

 private:
  std::unique_ptr<Assembly> assembly_;
};

/// The packaged `rod`.
struct Rod : PipelineModule {
  explicit Rod(const sc_core::sc_module_name& name, const Parameters& parameters = {})
      : PipelineModule{name, packaged("rod", parameters)} {}
  In& light = input("light");
  Out& ca = output("ca");
  Out& odds = output("odds");
  Out& current = output("current");
  Out& response = output("response");
};

/// The packaged `cone`.
struct Cone : PipelineModule {
  explicit Cone(const sc_core::sc_module_name& name, const Parameters& parameters = {})
      : PipelineModule{name, packaged("cone", parameters)} {}
  In& light = input("light");
  Out& current = output("current");
  Out& response = output("response");
  Out& activity = output("activity");
  Out& bleached = output("bleached");
};

}  // namespace retinasc

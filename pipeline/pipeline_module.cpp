#include <retinasc/pipeline/pipeline_module.hpp>

#include "engine/text.hpp"
#include "pipeline/assembly.hpp"

namespace retinasc {

PipelineModule::PipelineModule(const sc_core::sc_module_name& name, const Pipeline& pipeline)
    : NamedPorts{name, names_of(pipeline.data().interface.inputs), names_of(pipeline.data().interface.outputs)},
      assembly_{std::make_unique<Assembly>(pipeline.data(), this)} {}

PipelineModule::~PipelineModule() = default;

}  // namespace retinasc

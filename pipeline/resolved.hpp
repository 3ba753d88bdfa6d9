#pragma once

#include "pipeline/pipeline_data.hpp"

namespace retinasc {

/// The pipeline as one file that gives the same numbers: included files are written in place, every value is spelt out,
/// and paths to data are absolute.
std::string resolved_yaml(const PipelineData& pipeline);

}  // namespace retinasc

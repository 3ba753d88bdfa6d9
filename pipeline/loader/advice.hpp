#pragma once

#include "pipeline/loader/pipeline_data.hpp"

namespace retinasc {

/// Warnings about what is allowed, but is probably not what the user meant. Throws InputError for light that
/// cannot be meant as it is wired.
std::vector<std::string> advice(const PipelineData& pipeline);

}  // namespace retinasc

#pragma once

#include <retinasc/pipeline/pipeline.hpp>

#include "cli/commands.hpp"

namespace retinasc::cli {

/// The values of `--set`, each placed at its own argument.
Parameters parse_overrides(const std::vector<std::string>& arguments);

/// The built-in stages, and those of `--plugin`.
Catalogue catalogue_with(const std::vector<std::string>& plugins);

/// Loads the pipeline and prints its warnings.
Pipeline load(const PipelineArguments& arguments);

}  // namespace retinasc::cli

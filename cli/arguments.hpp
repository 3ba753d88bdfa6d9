#pragma once

#include <retinasc/pipeline/pipeline.hpp>

#include "cli/commands.hpp"

namespace retinasc::cli {

/// The values of `--set`, each placed at its own argument.
Parameters parse_overrides(const std::vector<std::string>& arguments);

/// The built-in stages, and those of `--plugin`.
Catalogue catalogue_with(const std::vector<std::string>& plugins);

/// Loads the pipeline and prints its warnings. Refuses outputs that would overwrite a file that it reads.
Pipeline load(const PipelineArguments& arguments);

struct TextFormat {
  std::string name;  ///< the extension
  std::function<std::string()> text;
};

/// Writes each path in the format of its extension, or none of them if one cannot be written.
void write_outputs(const std::vector<std::string>& paths, const std::vector<TextFormat>& formats);

}  // namespace retinasc::cli

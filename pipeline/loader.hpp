#pragma once

#include <retinasc/pipeline/catalogue.hpp>

#include "pipeline/pipeline_data.hpp"

namespace retinasc {

inline constexpr std::size_t most_pipeline_bytes = 2'000'000;

/// Reads a pipeline and the files that it includes, and checks all of it but its starting state. Throws InputError.
PipelineData load_pipeline(std::string_view text, const std::string& file, const Parameters& overrides,
                           const Catalogue& catalogue);

/// The entry of this name. Throws InputError at `place`.
const Catalogue::Entry& find_type(const Catalogue& catalogue, const std::string& type, const Place& place);

/// Whether a stage type is the path of a pipeline file.
bool names_a_file(const std::string& type);

}  // namespace retinasc

#pragma once

#include <memory>
#include <retinasc/pipeline/sink.hpp>
#include <vector>

#include "pipeline/output/output_file.hpp"

namespace retinasc {

/// One header line, then a row for each sample, in the shortest numbers that read back exactly.
std::unique_ptr<Sink> csv_sink(std::unique_ptr<OutputFile> file, const std::vector<Channel>& channels);

}  // namespace retinasc

#pragma once

#include <memory>

#include "formats/overview.hpp"
#include "support/files/output_file.hpp"

namespace retinasc {

/// Writes every sample of every cell, every spike, and what is needed to repeat the run.
std::unique_ptr<Sink> hdf5_sink(OutputFile& file, const Overview& overview);

}  // namespace retinasc

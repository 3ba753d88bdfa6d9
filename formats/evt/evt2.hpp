#pragma once

#include <memory>

#include "formats/overview.hpp"
#include "support/files/output_file.hpp"

namespace retinasc {

/// The spikes of the overview's one channel in Prophesee's EVT 2.0. Throws InputError if the mosaic is too large for
/// that, or the run too long.
std::unique_ptr<Sink> evt2_sink(OutputFile& file, const Overview& overview);

}  // namespace retinasc

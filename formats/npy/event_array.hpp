#pragma once

#include <memory>

#include "formats/overview.hpp"
#include "support/files/output_file.hpp"

namespace retinasc {

/// The spikes of the overview's one channel as the structured array that tonic takes. Throws InputError if the mosaic
/// is too large for that, or `file` is a FIFO or a device.
std::unique_ptr<Sink> event_array_sink(OutputFile& file, const Overview& overview);

}  // namespace retinasc

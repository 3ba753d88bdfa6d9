#pragma once

#include <memory>

#include "formats/overview.hpp"
#include "support/files/output_file.hpp"

namespace retinasc {

/// Writes the HTML report of a run: its warnings, frames, spikes, wiring, traces, settings and parameters.
std::unique_ptr<Sink> report_sink(OutputFile& file, const Overview& overview);

}  // namespace retinasc

#pragma once

#include <memory>
#include <retinasc/pipeline/sink.hpp>

#include "formats/overview.hpp"
#include "support/files/output_file.hpp"

namespace retinasc {

/// A value change dump (IEEE 1364) of real variables, in scopes that follow the dots in the channels' names.
/// Each channel with spikes also has an address-event bus, on which they come at their own times.
std::unique_ptr<Sink> vcd_sink(OutputFile& file, const Overview& overview);

}  // namespace retinasc

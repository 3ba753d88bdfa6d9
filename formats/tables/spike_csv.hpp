#pragma once

#include <memory>

#include "formats/overview.hpp"
#include "support/files/output_file.hpp"

namespace retinasc {

/// One header line, then a row for each spike of any channel, in order of time.
std::unique_ptr<Sink> spike_csv_sink(OutputFile& file, const Overview& overview);

}  // namespace retinasc

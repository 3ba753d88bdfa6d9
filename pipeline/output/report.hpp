#pragma once

#include <filesystem>
#include <memory>

#include "pipeline/output/overview.hpp"

namespace retinasc {

/// Writes the HTML report of a run: its warnings, frames, wiring, traces, settings and parameters.
std::unique_ptr<Sink> report_sink(const std::filesystem::path& path, const Overview& overview);

}  // namespace retinasc

#pragma once

#include <filesystem>
#include <memory>
#include <retinasc/pipeline/sink.hpp>

#include "pipeline/output/overview.hpp"

namespace retinasc {

/// A value change dump (IEEE 1364) of real variables, in scopes that follow the dots in the channels' names.
std::unique_ptr<Sink> vcd_sink(const std::filesystem::path& path, const Overview& overview);

}  // namespace retinasc

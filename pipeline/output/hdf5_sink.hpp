#pragma once

#include <filesystem>
#include <memory>

#include "pipeline/output/overview.hpp"

namespace retinasc {

/// Writes every sample of every cell, and what is needed to repeat the run.
std::unique_ptr<Sink> hdf5_sink(const std::filesystem::path& path, const Overview& overview);

}  // namespace retinasc

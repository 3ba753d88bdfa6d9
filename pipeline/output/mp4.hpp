#pragma once

#include <filesystem>
#include <memory>

#include "pipeline/output/overview.hpp"

namespace retinasc {

/// Shows the mosaics side by side, in real time. Throws InputError if there is none, or no FFmpeg.
std::unique_ptr<Sink> mp4_sink(const std::filesystem::path& path, const Overview& overview);

}  // namespace retinasc

#pragma once

#include <cstdint>

#include "studies/sweep/grid.hpp"

namespace retinasc {

/// A checksum of all that decides a sweep's results: the version, the pipeline, the files that it reads, and the grid.
std::uint64_t fingerprint_of(const SweepGrid& grid);

}  // namespace retinasc

#pragma once

#include <cstdint>

#include "studies/sweep/grid.hpp"

namespace retinasc {

/// Checksums of what the user gave a sweep.
///
/// They are stored in checkpoints, so they must stay the same in every release, and wherever the folder is. Nothing
/// that retinasc supplies belongs in them: no default, packaged cell, version, or text of our own making.
struct Fingerprint {
  std::uint64_t inputs = 0;  ///< the pipeline as written, its overrides, its data and the grid
  /// 0 with none. They are apart because a new release may need them compiled again, which changes their bytes.
  std::uint64_t plugins = 0;
};

Fingerprint fingerprint_of(const SweepGrid& grid);

}  // namespace retinasc

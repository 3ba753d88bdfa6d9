#pragma once

#include <functional>

#include "engine/mosaic/cell_program.hpp"
#include "engine/mosaic/tile_loop.hpp"

namespace retinasc {

inline double value_in(tile::Values values, std::size_t cell) {
  return values.single ? static_cast<const float*>(values.first)[cell] : static_cast<const double*>(values.first)[cell];
}

/// A way to run a CellProgram.
struct Kernel {
  std::size_t lanes = 0;  ///< cells in a tile
  /// Runs a job on the tiles from the first up to the last, and writes their measures. Several threads may call it at
  /// once.
  std::function<tile::Failure(const tile::Job&, tile::Size, tile::Size, double*)> run;
  std::string problem;  ///< why `run` is empty
};

/// Vector code for this processor.
Kernel compiled_kernel(const CellProgram& program);

/// Works anywhere, several times slower. The program must outlive it.
Kernel interpreted_kernel(const CellProgram& program);

}  // namespace retinasc

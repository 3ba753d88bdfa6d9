#pragma once

#include "engine/codegen/lane_program.hpp"
#include "engine/network/system.hpp"

namespace retinasc {

/// A system's equations with the solver's arithmetic written in, as blocks of straight-line code. The kernel and the
/// interpreter both run these blocks, under the control of tile_loop.hpp.
struct CellProgram {
  /// What happens when a ticker fires, as places in `blocks`.
  struct Tick {
    int block = 0;
    std::optional<int> commit;  ///< of a deferred ticker: runs after every block of the instant
    bool passive = false;       ///< no rate reads it, so it can also run inside a step
  };

  /// How a tile tells which cells must go on alone; see tile_loop.hpp.
  struct Flags {
    Node flag = 0;      ///< a stored variable that is not 0 in those cells
    Node next_due = 0;  ///< a stored variable with the time of a cell's next delayed event, in s
    int block = 0;      ///< flags the cells that have an event at the present instant
    bool curved_in_time = false;
  };

  /// A state whose model gives it no size, and the stored variable with the largest magnitude that it has had.
  struct Peak {
    Node state;
    Node variable;
  };

  /// `varies` tells which of the system's inputs differ by cell. Each of `outputs` gets a block that sets `result`.
  CellProgram(System equations, const std::vector<bool>& varies, const std::vector<Node>& outputs, double tolerance,
              bool wants_single);

  CellProgram(const CellProgram&) = delete;
  CellProgram& operator=(const CellProgram&) = delete;
  ~CellProgram() = default;

  System system;
  std::optional<Flags> flags;  ///< if it has events, delays or guards
  bool single = false;  ///< Events, stored times and extreme constants need double precision, whatever was asked for.
  std::vector<Peak> peaks;
  LaneProgram lanes;  ///< Its uniforms are time, dt and share, then the feeds and the other inputs.

  std::vector<Node> stored;  ///< kept from job to job; the first `changing` are also saved
  std::size_t changing = 0;
  std::vector<Node> frames;  ///< the inputs that vary
  Node dt = 0;
  Node share = 0;
  Node result = 0;  ///< a step's squared error over that allowed, or an output

  LaneBlock step;
  LaneBlock accept;
  std::vector<LaneBlock> blocks;
  std::vector<LaneBlock> inside_blocks;  ///< for the passive ones among the first of `blocks`; others are empty
  std::vector<Tick> ticks;               ///< by ticker
  std::vector<int> output_blocks;
};

}  // namespace retinasc

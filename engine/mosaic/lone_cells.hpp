#pragma once

#include <exception>

#include "engine/cell/trajectory.hpp"
#include "engine/mosaic/cell_program.hpp"
#include "engine/mosaic/tile_loop.hpp"

namespace retinasc {

/// The host's side of a tile's flags: it takes each flagged cell through a stretch of time by the solver of single
/// cells, which knows events and delays. The cells are in double precision.
class LoneCells {
 public:
  /// The network and the program must outlive it. The lanes past the last cell count as cells.
  LoneCells(const Network& network, const CellProgram& program, std::size_t tiles, std::size_t lanes, int threads,
            const Options& options);

  /// Makes a job hand its flagged cells over. Its origin must be `origin`.
  void serve(tile::Job& job, Ticks origin);

  /// Keeps or undoes what a job on trial has done to the cells' events and histories.
  void end_trial(bool is_kept);

  /// As for a Part.
  std::size_t keep_spikes(const Network& network, PortId output);
  void take_spikes(std::size_t train, std::vector<Spike>& spikes);

  struct Failure {
    std::size_t cell;
    std::string message;
  };

  /// That of the first cell that has failed.
  const std::optional<Failure>& failure() const { return failure_; }

 private:
  /// What one thread works with.
  struct Worker {
    std::unique_ptr<Trajectory> trajectory;
    Vector values;
    SpikeLog spikes;
    std::vector<std::pair<Trajectory::Memory*, Trajectory::Memory>> earlier;  ///< what a job on trial has changed
  };

  bool take_tile(const tile::Job& job, std::size_t tile, const tile::Task* next, double begin, double end);

  const CellProgram& program_;
  System system_;  ///< a copy, to which the workers add their Jacobians
  std::size_t lanes_;
  std::size_t flag_place_;  ///< among the stored variables
  double step_;
  std::vector<Worker> workers_;
  std::vector<Trajectory::Memory> memories_;  ///< by cell
  Ticks origin_ = 0;
  std::optional<Failure> failure_;
};

}  // namespace retinasc

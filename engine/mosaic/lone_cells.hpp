#pragma once

#include <exception>

#include "engine/cell/trajectory.hpp"
#include "engine/mosaic/cell_program.hpp"
#include "engine/mosaic/tile_loop.hpp"

namespace retinasc {

/// The host's side of a tile's clocks. It keeps the cells' spikes, and takes a cell that the tile cannot through a
/// stretch of time by the solver of single cells, which knows all of events and delays.
class LoneCells {
 public:
  /// The network and the program must outlive it. The lanes past the last cell count as cells.
  LoneCells(const Network& network, const CellProgram& program, std::size_t tiles, std::size_t lanes, int threads,
            const Options& options);

  /// Makes a job call on it. Its origin must be `origin`.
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

  Worker& own_worker();
  void note_events(const tile::Job& job, const tile::Moment& moment);
  bool take_alone(const tile::Job& job, const tile::Moment& moment);
  template <class Real>
  void take_lane(const tile::Job& job, const tile::Moment& moment, std::size_t lane, Worker& worker);

  const CellProgram& program_;
  System system_;  ///< a copy, to which the workers add their Jacobians
  std::size_t lanes_;
  std::vector<Worker> workers_;
  SpikeLog unheard_;                          ///< keeps nothing, for the lanes past the last cell
  std::vector<Trajectory::Memory> memories_;  ///< by cell
  Ticks origin_ = 0;
  std::optional<Failure> failure_;
};

}  // namespace retinasc

#pragma once

#include "engine/like_cells/cell_batch.hpp"
#include "engine/simulation/partition.hpp"
#include "engine/simulation/simulation.hpp"

namespace retinasc {

/// A whole network in time, with a CellBatch for each set of like cells and a Simulation for all the other stages.
/// Nothing passes between them, as no stage reads a batch, and a batch has its own copy of the stages that it reads.
///
/// Its functions are those of Simulation.
class BatchedSimulation {
 public:
  struct Reading {
    std::size_t size = 0;
    Simulation::Reading of_others;
    std::vector<std::size_t> places_of_others;
    std::vector<CellBatch::Reading> of_batches;
  };

  BatchedSimulation(const Network& network, const Options& options, const std::vector<PortId>& readable);

  /// How many cells each batch has.
  const std::vector<std::size_t>& batch_sizes() const { return batch_sizes_; }

  const std::vector<PortId>& outside_inputs() const { return outside_ports_; }
  std::vector<std::string> warnings() const { return others_->warnings(); }
  std::vector<std::string> final_warnings() const { return others_->final_warnings(); }

  /// With both that and outside inputs there is no batch, so only then may `in_darkness` be true.
  bool needs_darkness() const { return others_->needs_darkness(); }
  std::exception_ptr find_steady_state(bool in_darkness, const std::vector<Frame>& inputs);
  std::exception_ptr find_steady_state(const std::vector<Frame>& inputs);
  Frame steady_value(PortId output);
  std::optional<std::string> start_warning() const { return others_->start_warning(); }

  void start();
  void advance(Ticks time);
  void set_inputs(const std::vector<Frame>& inputs);

  Reading plan_reading(const std::vector<PortId>& outputs);
  /// `Value` is Frame, or double if none of the outputs is a mosaic.
  template <class Value>
  void read(const Reading& reading, std::vector<Value>& values);

  std::size_t event_count(std::size_t stage, std::size_t index) {
    return others_->event_count(homes_[stage].stage, index);
  }

  // A stage with events is never in a batch.
  std::size_t keep_spikes(PortId output) { return others_->keep_spikes({homes_[output.stage].stage, output.port}); }
  void take_spikes(std::size_t train, std::vector<Spike>& spikes) { others_->take_spikes(train, spikes); }

  Ticks now() const { return others_->now(); }
  Ticks next_exchange() const { return others_->next_exchange(); }
  Ticks next_change();
  Simulation::Changes changes_of(PortId output) const;

 private:
  /// Where a stage is solved: in a cell of a batch, or else among the others.
  struct Home {
    std::optional<std::size_t> batch;
    std::size_t cell = 0;
    std::size_t stage = 0;
  };

  void add_batch(const LikeCells& like, const Options& options);
  void add_others(const Options& options, const std::vector<PortId>& readable);
  const std::vector<Frame>& inputs_of_others(const std::vector<Frame>& inputs);
  std::span<const Frame> inputs_of_batch(std::size_t batch, const std::vector<Frame>& inputs) const;

  const Network& network_;
  std::vector<Home> homes_;
  std::vector<std::unique_ptr<CellBatch>> batches_;
  std::vector<std::size_t> batch_sizes_;
  std::optional<Subnetwork> other_stages_;  ///< if there is a batch
  std::optional<Simulation> others_;
  std::vector<PortId> outside_ports_;      ///< those of the others, and then of each batch
  std::vector<std::size_t> first_inputs_;  ///< by batch
  std::vector<Frame> other_inputs_, other_values_;
};

}  // namespace retinasc

#pragma once

#include "engine/cell/part.hpp"
#include "engine/cell/solver.hpp"

namespace retinasc {

/// All the stages of a network that are no mosaic.
class SingleCells final : public Part {
 public:
  SingleCells(Network stages, const Options& options, const std::vector<PortId>& outputs)
      : Part{std::move(stages), options, {}, outputs},
        solver_{network(), options},
        inputs_(solver_.system().inputs.size()) {}

  const System& system() const override { return solver_.system(); }
  void start(const std::vector<Frame>& inputs) override;
  void advance(Ticks time) override { solver().advance(time); }
  void set_input(std::size_t input, const Frame& value) override;
  Ticks next_change() override { return solver().next_change(); }
  std::size_t event_count(std::size_t stage, std::size_t index) override;
  std::size_t keep_spikes(PortId output) override;
  void take_spikes(std::size_t train, std::vector<Spike>& spikes) override;
  std::size_t plan_reading(const std::vector<std::size_t>& wanted) override;
  void read(std::size_t reading, std::span<const std::size_t> places, std::span<Frame> values) override;

 private:
  /// With the inputs last set. They are handed over together, so that the ticks of an instant are redone only once.
  Solver& solver() {
    if (std::exchange(inputs_changed_, false)) solver_.set_inputs(inputs_);
    return solver_;
  }

  SpikeLog spikes_;
  Solver solver_;
  std::vector<Solver::Reading> readings_;
  std::vector<double> inputs_;
  bool inputs_changed_ = false;
};

}  // namespace retinasc

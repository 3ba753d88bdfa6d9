#include "engine/cell/single_cells.hpp"

namespace retinasc {

void SingleCells::start(const std::vector<Frame>& inputs) {
  for (std::size_t i = 0; i < inputs.size(); ++i) inputs_[i] = inputs[i][0];
  solver_.start(starting_point(), inputs_);
}

void SingleCells::set_input(std::size_t input, const Frame& value) {
  inputs_changed_ |= std::exchange(inputs_[input], value[0]) != value[0];
}

std::size_t SingleCells::event_count(std::size_t stage, std::size_t index) {
  solver().advance(solver_.now());  // A change of an input may have left an event waiting.
  return solver_.event_count(stage, index);
}

std::size_t SingleCells::keep_spikes(PortId output) {
  solver_.note_events_in(spikes_);
  return spikes_.add_train(network(), system(), output);
}

void SingleCells::take_spikes(std::size_t train, std::vector<Spike>& spikes) {
  solver().advance(solver_.now());
  spikes_.take(train, spikes);
}

std::size_t SingleCells::plan_reading(const std::vector<std::size_t>& wanted) {
  std::vector<PortId> ports;
  ports.reserve(wanted.size());
  for (const std::size_t output : wanted) ports.push_back(outputs()[output]);
  readings_.push_back(solver_.reading(ports));
  return readings_.size() - 1;
}

void SingleCells::read(std::size_t reading, std::span<const std::size_t> places, std::span<Frame> values) {
  const Solver::Reading& own = readings_[reading];
  solver().read(own);
  for (std::size_t i = 0; i < places.size(); ++i) values[places[i]] = solver_.value(own.nodes[i]);
}

}  // namespace retinasc

#include "engine/like_cells/batched_simulation.hpp"

#include "engine/numerics/failure.hpp"

namespace retinasc {

BatchedSimulation::BatchedSimulation(const Network& network, const Options& options,
                                     const std::vector<PortId>& readable)
    : network_{network}, homes_(network.stages.size()) {
  for (const LikeCells& like : find_like_cells(network, options)) add_batch(like, options);
  add_others(options, readable);
  // Darkness is then found through other modules, which may read a batch. That would have to show them its own.
  if (!batches_.empty() && needs_darkness() && !outside_ports_.empty()) {
    batches_.clear();
    batch_sizes_.clear();
    homes_.assign(homes_.size(), {});
    add_others(options, readable);
  }
}

void BatchedSimulation::add_batch(const LikeCells& like, const Options& options) {
  std::unique_ptr<CellBatch> batch = CellBatch::of(network_, options, like);
  if (!batch) return;
  for (std::size_t cell = 0; cell < like.cells.size(); ++cell)
    for (std::size_t stage = 0; stage < like.cells[cell].size(); ++stage)
      homes_[like.cells[cell][stage]] = {batches_.size(), cell, stage};
  batches_.push_back(std::move(batch));
  batch_sizes_.push_back(like.cells.size());
}

void BatchedSimulation::add_others(const Options& options, const std::vector<PortId>& readable) {
  std::vector<std::size_t> stages;
  for (std::size_t stage = 0; stage < homes_.size(); ++stage) {
    if (homes_[stage].batch) continue;
    homes_[stage].stage = stages.size();
    stages.push_back(stage);
  }
  std::vector<PortId> outputs;
  for (const PortId output : readable)
    if (!homes_[output.stage].batch) outputs.push_back({homes_[output.stage].stage, output.port});
  others_.emplace(batches_.empty() ? network_ : other_stages_.emplace(network_, stages).network, options, outputs);

  outside_ports_.clear();
  first_inputs_.clear();
  for (const PortId input : others_->outside_inputs()) outside_ports_.push_back({stages[input.stage], input.port});
  for (const auto& batch : batches_) {
    first_inputs_.push_back(outside_ports_.size());
    outside_ports_.insert(outside_ports_.end(), batch->outside_inputs().begin(), batch->outside_inputs().end());
  }
}

const std::vector<Frame>& BatchedSimulation::inputs_of_others(const std::vector<Frame>& inputs) {
  if (batches_.empty()) return inputs;
  other_inputs_.assign(inputs.begin(), inputs.begin() + std::ssize(others_->outside_inputs()));
  return other_inputs_;
}

std::span<const Frame> BatchedSimulation::inputs_of_batch(std::size_t batch, const std::vector<Frame>& inputs) const {
  return std::span{inputs}.subspan(first_inputs_[batch], batches_[batch]->outside_inputs().size());
}

std::exception_ptr BatchedSimulation::find_steady_state(bool in_darkness, const std::vector<Frame>& inputs) {
  return batches_.empty() ? others_->find_steady_state(in_darkness, inputs) : find_steady_state(inputs);
}

std::exception_ptr BatchedSimulation::find_steady_state(const std::vector<Frame>& inputs) {
  std::exception_ptr first = others_->find_steady_state(inputs_of_others(inputs));
  for (std::size_t batch = 0; batch < batches_.size(); ++batch)
    if (const std::exception_ptr problem = batches_[batch]->find_steady_state(inputs_of_batch(batch, inputs)); !first)
      first = problem;
  return first;
}

Frame BatchedSimulation::steady_value(PortId output) {
  const Home& home = homes_[output.stage];
  if (!home.batch) return others_->steady_value(PortId{home.stage, output.port});
  return batches_[*home.batch]->steady_value({home.cell, home.stage, output.port});
}

void BatchedSimulation::start() {
  others_->start();
  for (const auto& batch : batches_) batch->start();
}

void BatchedSimulation::advance(Ticks time) {
  others_->advance(time);
  for (const auto& batch : batches_) batch->advance(time);
}

void BatchedSimulation::set_inputs(const std::vector<Frame>& inputs) {
  others_->set_inputs(inputs_of_others(inputs));
  for (std::size_t i = others_->outside_inputs().size(); i < inputs.size(); ++i)
    if (const PortId port = outside_ports_[i]; !std::isfinite(inputs[i][0]))
      throw failure(network_, port.stage, "the signal into " + network_.input_name(port) + " is not finite",
                    to_seconds(now()));
  for (std::size_t batch = 0; batch < batches_.size(); ++batch)
    batches_[batch]->set_inputs(inputs_of_batch(batch, inputs));
}

BatchedSimulation::Reading BatchedSimulation::plan_reading(const std::vector<PortId>& outputs) {
  Reading reading{outputs.size()};
  std::vector<PortId> of_others;
  std::vector<std::vector<std::pair<std::size_t, CellBatch::Port>>> of_batches(batches_.size());
  for (std::size_t place = 0; place < outputs.size(); ++place) {
    const Home& home = homes_[outputs[place].stage];
    if (home.batch) {
      of_batches[*home.batch].push_back({place, {home.cell, home.stage, outputs[place].port}});
    } else {
      of_others.push_back({home.stage, outputs[place].port});
      reading.places_of_others.push_back(place);
    }
  }
  reading.of_others = others_->plan_reading(of_others);
  for (std::size_t batch = 0; batch < batches_.size(); ++batch)
    reading.of_batches.push_back(batches_[batch]->plan_reading(of_batches[batch]));
  return reading;
}

template <class Value>
void BatchedSimulation::read(const Reading& reading, std::vector<Value>& values) {
  values.resize(reading.size);
  others_->read(reading.of_others, other_values_);
  for (std::size_t i = 0; i < other_values_.size(); ++i)
    if constexpr (std::is_same_v<Value, Frame>)
      values[reading.places_of_others[i]] = std::move(other_values_[i]);
    else
      values[reading.places_of_others[i]] = other_values_[i][0];
  for (std::size_t batch = 0; batch < batches_.size(); ++batch)
    batches_[batch]->read(reading.of_batches[batch], values);
}

template void BatchedSimulation::read(const Reading&, std::vector<Frame>&);
template void BatchedSimulation::read(const Reading&, std::vector<double>&);

// A batch does not tell its outputs' causes apart, so each is taken to have them all.
Simulation::Changes BatchedSimulation::changes_of(PortId output) const {
  const Home& home = homes_[output.stage];
  if (!home.batch) return others_->changes_of({home.stage, output.port});
  return {[batch = batches_[*home.batch].get()] { return batch->next_change(); }, true, true};
}

Ticks BatchedSimulation::next_change() {
  Ticks next = others_->next_change();
  for (const auto& batch : batches_) next = std::min(next, batch->next_change());
  return next;
}

}  // namespace retinasc

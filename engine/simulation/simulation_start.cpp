// The steady state of a network whose parts feed each other.
#include "engine/simulation/loop_start.hpp"

namespace retinasc {

Field Simulation::steady_field(const Driver& driver) {
  if (driver.outside) return outside_values_[*driver.outside];
  return driver.from ? steady_field(*driver.from) : driver.value;
}

Field Simulation::steady_field(PortId output) {
  const Network::Member& stage = network_.stages[output.stage];
  const auto blank = [&] { return Field{Frame{stage.shape, std::vector<double>(stage.shape.cells())}}; };
  if (stage.data().frame_source) return dark_ && stage.off_in_darkness ? blank() : compute(output.stage);
  if (stage.data().spatial_operation)
    return apply_spatial(output.stage, steady_field(frame_stages_.at(output.stage).driver));
  const auto [part, index] = place_of(output);
  return parts_[part].steady_outputs.empty() ? blank() : parts_[part].steady_outputs[index];
}

std::vector<Frame> Simulation::steady_inputs(std::size_t part) {
  std::vector<Frame> inputs;
  for (const Driver& driver : parts_[part].drivers) inputs.push_back(steady_field(driver).frame());
  return inputs;
}

std::exception_ptr Simulation::find_steady_state_of(const std::vector<std::size_t>& parts, bool in_darkness) {
  if (in_loop_[parts[0]])
    if (const auto unsettled = LoopStart{*this, parts, in_darkness}.solve())
      unsettled_[in_darkness ? 1 : 0] = unsettled;
  // All the inputs come first. A loop's gain would amplify what little is left between an output and its guess.
  std::vector<std::vector<Field>> inputs(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i)
    for (const Driver& driver : parts_[parts[i]].drivers) inputs[i].push_back(steady_field(driver));
  std::exception_ptr problem;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    WiredPart& wired = parts_[parts[i]];
    wired.steady_outputs.clear();
    std::vector<Frame> outputs;
    if (auto own = wired.part->find_steady_state(in_darkness, inputs[i], outputs); !problem) problem = own;
    wired.steady_outputs.assign(outputs.begin(), outputs.end());
  }
  return problem;
}

std::optional<std::string> Simulation::start_warning() const {
  const std::optional<PortId> output = unsettled_[0] ? unsettled_[0] : unsettled_[1];
  if (!output) return std::nullopt;
  const Network::Member& stage = network_.stages[output->stage];
  return "no steady state " + std::string{unsettled_[0] ? "" : "in darkness "} + "was found for the loop through " +
         stage.name + '.' + stage.data().outputs[output->port].name +
         " and its spatial stages, so the run starts unsettled";
}

std::exception_ptr Simulation::find_steady_state(bool in_darkness, const std::vector<Frame>& inputs) {
  outside_values_ = inputs;
  unsettled_[in_darkness ? 1 : 0].reset();
  dark_ = in_darkness || options_.start == Start::dark;
  std::exception_ptr first;
  for (const std::vector<std::size_t>& parts : part_order_)
    if (const std::exception_ptr problem = find_steady_state_of(parts, in_darkness); !first) first = problem;
  return first;
}

std::exception_ptr Simulation::find_steady_state(const std::vector<Frame>& inputs) {
  const std::exception_ptr in_darkness = needs_darkness_ ? find_steady_state(true, inputs) : nullptr;
  const std::exception_ptr at_start = find_steady_state(false, inputs);
  return in_darkness ? in_darkness : at_start;
}

void Simulation::start() {
  for (std::size_t part = 0; part < parts_.size(); ++part) parts_[part].part->start(steady_inputs(part));
  start_courses();
  for (WiredPart& wired : parts_) wired.steady_outputs.clear();
  renew_due();
}

}  // namespace retinasc

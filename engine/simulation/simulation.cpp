#include "engine/simulation/simulation.hpp"

#include "engine/model/spatial_operation.hpp"
#include "engine/numerics/failure.hpp"

namespace retinasc {
namespace {

Frame midway(const Frame& a, const Frame& b) {
  std::vector<double> mean(a.values().size());
  std::transform(a.values().begin(), a.values().end(), b.values().begin(), mean.begin(),
                 [](double x, double y) { return (x + y) / 2; });
  return {a.shape(), std::move(mean)};
}

}  // namespace

Frame Simulation::apply_spatial(std::size_t stage, const Frame& input) {
  FrameStage& own = frame_stages_.at(stage);
  if (!(own.driver.value == input))
    own.result = network_.stages[stage].data().spatial_operation->apply(own.driver.value = input);
  return own.result;
}

/// A frame stage's present output, before any hold.
Frame Simulation::compute(std::size_t stage) {
  FrameStage& own = frame_stages_.at(stage);
  if (!own.stream) return apply_spatial(stage, fetch(own.driver));
  if (now_ >= own.until) {
    FrameStream::Piece piece = own.stream->from(now_);
    own.result = std::move(piece.frame);
    own.until = piece.until;
  }
  return own.result;
}

Frame Simulation::output_of(std::size_t frame_stage) {
  const std::optional<Frame>& held = frame_stages_.at(frame_stage).held;
  return held ? *held : compute(frame_stage);
}

Frame Simulation::fetch(Driver& driver) {
  if (!driver.from) return outside_values_[*driver.outside];
  if (!driver.reading) driver.reading = plan_reading({*driver.from});
  std::vector<Frame> value;
  read(*driver.reading, value);
  return value[0];
}

void Simulation::advance_part(std::size_t part) {
  WiredPart& wired = parts_[part];
  if (std::exchange(wired.now, now_) == now_) return;
  for (std::size_t input = 0; input < wired.drivers.size(); ++input) {
    Driver& driver = wired.drivers[input];
    if (!driver.averaged) continue;
    const Frame earlier = std::exchange(driver.value, fetch(driver));
    wired.part->set_input(input, midway(earlier, driver.value));
  }
  wired.part->advance(now_);
  for (std::size_t input = 0; input < wired.drivers.size(); ++input)
    if (wired.drivers[input].averaged) wired.part->set_input(input, wired.drivers[input].value);
}

// Where paths part and meet again, one call would reach an input by each of them, so it is fetched once in a round.
void Simulation::fetch_on_demand(std::size_t part, const std::vector<std::size_t>& inputs) {
  advance_part(part);
  if (fetch_depth_++ == 0) ++round_;
  for (const std::size_t input : inputs)
    if (Driver& driver = parts_[part].drivers[input]; driver.on_demand && std::exchange(driver.round, round_) != round_)
      parts_[part].part->set_input(input, fetch(driver));
  --fetch_depth_;
}

void Simulation::renew(Exchange& exchange) {
  if (exchange.part) {
    advance_part(*exchange.part);
    Driver& driver = parts_[*exchange.part].drivers[exchange.index];
    parts_[*exchange.part].part->set_input(exchange.index, driver.value = fetch(driver));
  } else {
    frame_stages_.at(exchange.index).held = compute(exchange.index);
  }
  exchange.next = never;
  for (const Ticks period : exchange.causes.periods)
    exchange.next = std::min(exchange.next, next_multiple(now_, period));
  for (const Waveform* waveform : exchange.causes.waveforms)
    exchange.next = std::min(exchange.next, waveform->from(now_).until);
  for (const std::size_t source : exchange.causes.frame_sources)
    exchange.next = std::min(exchange.next, frame_stages_.at(source).until);
}

void Simulation::renew_due() {
  next_exchange_ = never;
  for (Exchange& exchange : exchanges_) {
    if (exchange.next == now_) renew(exchange);
    next_exchange_ = std::min(next_exchange_, exchange.next);
  }
}

void Simulation::advance(Ticks time) {
  while (next_exchange_ <= time) {
    now_ = next_exchange_;
    renew_due();
  }
  now_ = time;
  advance_part(0);
}

void Simulation::set_inputs(const std::vector<Frame>& inputs) {
  if (inputs == outside_values_) return;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const PortId port = outside_ports_[i];
    const Shape& expected = network_.stages[port.stage].outside[port.port].shape;
    const bool fits = inputs[i].shape() == expected;
    if (!(inputs[i] == outside_values_[i]) && (!fits || !std::isfinite(inputs[i].mean())))
      throw failure(network_, port.stage,
                    "the signal into " + network_.input_name(port) +
                        (fits ? " is not finite" : " is no longer " + expected.text()),
                    to_seconds(now_));
  }
  outside_values_ = inputs;
  for (Exchange& exchange : exchanges_)
    if (exchange.causes.outside) renew(exchange);
}

Ticks Simulation::next_change() {
  Ticks next = next_exchange_;
  for (const WiredPart& wired : parts_) next = std::min(next, wired.part->next_change());
  return next;
}

std::size_t Simulation::event_count(std::size_t stage, std::size_t index) {
  const WiredPart& wired = parts_[part_of_[stage]];
  return wired.part->event_count(std::ranges::lower_bound(wired.stages, stage) - wired.stages.begin(), index);
}

Simulation::Reading Simulation::plan_reading(const std::vector<PortId>& outputs) {
  Reading reading{outputs.size()};
  std::map<std::size_t, std::vector<std::size_t>> places_by_part;
  for (std::size_t place = 0; place < outputs.size(); ++place)
    if (const std::size_t stage = outputs[place].stage; frame_stages_.contains(stage))
      reading.of_frame_stages.emplace_back(place, stage);
    else
      places_by_part[part_of_[stage]].push_back(place);

  for (const auto& [part, places] : places_by_part) {
    std::vector<std::size_t> own;
    std::vector<std::size_t> inputs;
    for (const std::size_t place : places) {
      const std::vector<std::size_t>& read =
          parts_[part].output_inputs[own.emplace_back(place_of(outputs[place]).second)];
      inputs.insert(inputs.end(), read.begin(), read.end());
    }
    reading.of_parts.push_back({part, parts_[part].part->plan_reading(own), places, inputs});
  }
  return reading;
}

void Simulation::read(const Reading& reading, std::vector<Frame>& values) {
  values.resize(reading.size);
  for (const Reading::OfPart& own : reading.of_parts) {
    fetch_on_demand(own.part, own.inputs);
    parts_[own.part].part->read(own.planned, own.places, values);
  }
  for (const auto& [place, stage] : reading.of_frame_stages) values[place] = output_of(stage);
}

}  // namespace retinasc

#include "engine/simulation/simulation.hpp"

#include "engine/numerics/failure.hpp"

namespace retinasc {

Field Simulation::apply_spatial(std::size_t stage, const Field& input) {
  FrameStage& own = frame_stages_.at(stage);
  if (!own.steady_filter)
    own.steady_filter = std::make_unique<SpatialFilter>(*network_.stages[stage].data().spatial_operation, input.shape(),
                                                        false, options_.threads);
  if (!(own.input == input)) {
    own.result = {};  // so that the filter can use its plane again
    own.result = own.steady_filter->apply(own.input = input);
  }
  return own.result;
}

void Simulation::start_courses() {
  for (auto& [stage, own] : frame_stages_)
    if (own.link != nullptr) own.link->restart(steady_field(PortId{stage, 0}));
  for (auto& [stage, own] : frame_stages_) {
    own.steady_filter.reset();
    if (own.filter) own.input = own.result = {};
  }
}

/// A frame stage's present output, before any hold.
Field Simulation::compute(std::size_t stage) {
  FrameStage& own = frame_stages_.at(stage);
  if (own.stream && now_ >= own.until) {
    FrameStream::Piece piece = own.stream->from(now_);
    own.result = std::move(piece.frame);
    own.until = piece.until;
  }
  if (own.stream) return own.result;
  const Field input = fetch(own.driver);
  if (own.input == input) return own.result;
  own.result = own.filter->apply(own.input = input);
  if (own.filter->is_finite()) return own.result;
  // A mosaic knows best what went wrong in it.
  if (const auto& from = own.driver.from; from && !frame_stages_.contains(from->stage))
    parts_[part_of_[from->stage]].mosaic->frame(place_of(*from).second);
  throw failure(network_, stage, "its result is not finite", to_seconds(now_));
}

Field Simulation::output_of(std::size_t frame_stage) {
  const std::optional<Field>& held = frame_stages_.at(frame_stage).held;
  return held ? *held : compute(frame_stage);
}

Field Simulation::fetch(const Driver& driver) {
  if (!driver.from) return outside_values_[*driver.outside];
  if (frame_stages_.contains(driver.from->stage)) return output_of(driver.from->stage);
  const auto [part, output] = place_of(*driver.from);
  fetch_on_demand(part, parts_[part].output_inputs[output]);
  return parts_[part].mosaic->field(output);
}

void Simulation::set_input(std::size_t part, std::size_t input) {
  WiredPart& wired = parts_[part];
  const Field value = fetch(wired.drivers[input]);
  wired.mosaic != nullptr ? wired.mosaic->set_field(input, value) : wired.part->set_input(input, value.frame());
}

void Simulation::advance_part(std::size_t part) {
  if (std::exchange(parts_[part].now, now_) != now_) parts_[part].part->advance(now_);
}

// Where paths part and meet again, one call would reach an input by each of them, so it is fetched once in a round.
void Simulation::fetch_on_demand(std::size_t part, const std::vector<std::size_t>& inputs) {
  advance_part(part);
  if (fetch_depth_++ == 0) ++round_;
  for (const std::size_t input : inputs)
    if (Driver& driver = parts_[part].drivers[input]; driver.on_demand && std::exchange(driver.round, round_) != round_)
      set_input(part, input);
  --fetch_depth_;
}

void Simulation::renew(Exchange& exchange) {
  if (exchange.part) {
    advance_part(*exchange.part);
    set_input(*exchange.part, exchange.index);
    if (!parts_[*exchange.part].followed.empty()) stretches_.disturb();
  } else if (FrameStage& own = frame_stages_.at(exchange.index); own.link != nullptr) {
    own.link->restart(compute(exchange.index));
    stretches_.disturb();
  } else {
    own.held = compute(exchange.index);
  }
  exchange.next = next_jump(exchange.causes);
}

Ticks Simulation::next_jump(const Causes& causes) const {
  Ticks next = never;
  for (const Ticks period : causes.periods) next = std::min(next, next_multiple(now_, period));
  for (const Waveform* waveform : causes.waveforms) next = std::min(next, waveform->from(now_).until);
  for (const std::size_t source : causes.frame_sources) next = std::min(next, frame_stages_.at(source).until);
  return next;
}

Simulation::Changes Simulation::changes_of(PortId output) const {
  Causes causes;
  add_causes({.from = output}, causes);
  causes.followed.clear();
  return {[this, causes] { return next_jump(causes); }, causes.continuous, causes.outside};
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
    stretches_.advance(now_, next_exchange_);
    now_ = next_exchange_;
    renew_due();
  }
  stretches_.advance(now_, time);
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
  // Single cells look for their next event on courses that are known only as far as the present.
  if (const System& cells = parts_[0].part->system(); !cells.courses.empty() && !cells.events.empty())
    next = std::min(next, next_multiple(now_, to_ticks(options_.step)));
  for (const WiredPart& wired : parts_) next = std::min(next, wired.part->next_change());
  return next;
}

std::size_t Simulation::event_count(std::size_t stage, std::size_t index) {
  const WiredPart& wired = parts_[part_of_[stage]];
  return wired.part->event_count(wired.place_of(stage), index);
}

std::size_t Simulation::keep_spikes(PortId output) {
  const WiredPart& wired = parts_[part_of_[output.stage]];
  trains_.push_back({part_of_[output.stage], wired.part->keep_spikes({wired.place_of(output.stage), output.port})});
  return trains_.size() - 1;
}

void Simulation::take_spikes(std::size_t train, std::vector<Spike>& spikes) {
  Train& own = trains_[train];
  advance_part(own.part);
  spikes.clear();
  parts_[own.part].part->take_spikes(own.kept, spikes);
  sort_spikes(spikes, to_seconds(std::exchange(own.taken, now_)), to_seconds(now_));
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
  for (const auto& [place, stage] : reading.of_frame_stages) values[place] = output_of(stage).frame();
}

}  // namespace retinasc

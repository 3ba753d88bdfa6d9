#include "modules/scheduler/light_watch.hpp"

#include <algorithm>
#include <numbers>

namespace retinasc {

LightWatch::LightWatch(Network& network, const Options& options) : network_{network}, step_{options.step} {
  NoiselessLight noiseless{network};
  std::map<std::tuple<std::size_t, std::size_t, bool>, std::size_t> places;
  for (std::size_t stage = 0, count = network.stages.size(); stage < count; ++stage) {
    const ModelData& model = network.stages[stage].data();
    for (const PublishedRange& published : model.published_ranges) {
      LightRange range{model, published};
      const NoiselessLight::Signal signal = noiseless.into({stage, range.port()});
      const auto [place, is_new] =
          places.try_emplace({signal.port.stage, signal.port.port, signal.is_outside}, lights_.size());
      if (is_new) lights_.push_back({signal});
      stages_.push_back({stage, std::move(range), place->second});
    }
  }
}

std::vector<PortId> LightWatch::with_own_outputs(std::vector<PortId> readable) const {
  for (const Light& light : lights_)
    if (!light.signal.is_outside) readable.push_back(light.signal.port);
  return readable;
}

void LightWatch::attach(BatchedSimulation& simulation) {
  // To read a mosaic is to end its step, so that is done less often.
  constexpr double least_for_mosaic = 0.01;
  simulation_ = &simulation;
  std::vector<std::size_t> scalars;
  for (std::size_t index = 0; index < lights_.size(); ++index) {
    Light& light = lights_[index];
    const std::vector<PortId>& outside = simulation.outside_inputs();
    if (light.signal.is_outside)
      light.outside = std::ranges::find(outside, light.signal.port) - outside.begin();
    else if (network_.stages[light.signal.port.stage].shape.is_mosaic())
      add_group({index}, std::max(step_, least_for_mosaic));
    else
      scalars.push_back(index);
  }
  if (!scalars.empty()) add_group(std::move(scalars), step_);
}

void LightWatch::add_group(std::vector<std::size_t> lights, double interval) {
  // A grid in the golden ratio to a round interval meets every phase of a flicker with a round frequency.
  Group& group = groups_.emplace_back(
      Group{.lights = std::move(lights), .interval = std::max<Ticks>(to_ticks(interval / std::numbers::phi), 1)});
  std::vector<PortId> outputs;
  for (const std::size_t light : group.lights) {
    outputs.push_back(lights_[light].signal.port);
    group.follows_outside |= group.changes.emplace_back(simulation_->changes_of(outputs.back())).from_outside;
  }
  group.reading = simulation_->plan_reading(outputs);
}

void LightWatch::Light::see(const Frame& frame) {
  if (std::exchange(last, frame) == frame) return;
  for (const double value : frame.values()) {
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
}

void LightWatch::look_at(Group& group) {
  const Ticks now = std::max(group.due, simulation_->now());
  simulation_->advance(now);
  simulation_->read(group.reading, values_);
  group.due = never;
  for (std::size_t i = 0; i < group.lights.size(); ++i) {
    lights_[group.lights[i]].see(values_[i]);
    const Simulation::Changes& changes = group.changes[i];
    group.due =
        std::min({group.due, changes.next_jump(), changes.continuous ? next_multiple(now, group.interval) : never});
  }
  group.due = std::max(group.due, now + 1);
}

void LightWatch::look_before(Ticks time, const std::vector<Frame>& inputs) {
  if (lights_.empty() || time == last_call_) return;
  for (Light& light : lights_)
    if (light.signal.is_outside) light.see(inputs[light.outside]);
  for (Group& group : groups_)
    if (group.follows_outside && !inputs.empty()) group.due = std::min(group.due, last_call_);
  last_call_ = time;
  while (!groups_.empty()) {
    Group& first = *std::ranges::min_element(groups_, {}, &Group::due);
    if (first.due >= time) return;
    look_at(first);
  }
}

std::optional<std::string> LightWatch::warning() const {
  std::optional<std::string> text;
  std::size_t others = 0;
  for (const auto& [stage, range, place] : stages_) {
    const Light& light = lights_[place];
    const double factor = light.signal.unit.convert(1, network_.input_unit({stage, range.port()}));
    const std::string excursion = range.excursion(factor * light.lowest, factor * light.highest);
    if (excursion.empty()) continue;
    const Network::Member& member = network_.stages[stage];
    if (text)
      ++others;
    else
      text = member.place.prefix(member.name + " was published for light " + range.text() + ", but its light " +
                                 excursion + "; its response there is an extrapolation");
  }
  if (text && others > 0) *text += ", as is that of " + std::to_string(others) + " more";
  return text;
}

}  // namespace retinasc

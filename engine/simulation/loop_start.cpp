#include "engine/simulation/loop_start.hpp"

#include "engine/numerics/tolerance.hpp"
#include "engine/spatial/threads.hpp"
#include "engine/steady/spatial_loop.hpp"

namespace retinasc {
namespace {

SpatialLoop::Tolerances tolerances_of_start(const Options& options) {
  const double of_run = mosaic_tolerance(options);
  const bool single = options.precision == Precision::single_precision;
  return {.wanted = single ? of_run / 20 : std::min(of_run, 1e-10), .enough = std::max(of_run, 1e-8)};
}

bool is_among(const std::vector<std::size_t>& places, std::size_t place) {
  return std::ranges::find(places, place) != places.end();
}

}  // namespace

Simulation::LoopStart::LoopStart(Simulation& simulation, const std::vector<std::size_t>& parts, bool in_darkness)
    : simulation_{simulation}, parts_{parts}, in_darkness_{in_darkness} {
  for (const std::size_t part : parts) {
    WiredPart& wired = simulation.parts_[part];
    wired.steady_outputs.resize(wired.part->outputs().size());
    for (std::size_t index = 0; index < wired.steady_outputs.size(); ++index) {
      const PortId own = wired.part->outputs()[index];
      outputs_.push_back(
          {{wired.stages[own.stage], own.port}, part, index, wired.part->steady_inputs_of(in_darkness, index)});
    }
  }
  for (const std::size_t part : parts)
    for (const Driver& driver : simulation.parts_[part].drivers)
      if (const auto source = source_of(driver)) outputs_[*source].is_read = true;
  for (const Output& output : outputs_) {
    std::vector<std::size_t>& sources = sources_.emplace_back();
    for (const std::size_t input : output.inputs)
      if (const auto source = source_of(simulation.parts_[output.part].drivers[input])) sources.push_back(*source);
  }
}

/// The output that reaches a driver through spatial stages.
std::optional<std::size_t> Simulation::LoopStart::source_of(const Driver& driver) const {
  if (!driver.from) return std::nullopt;
  if (const auto stage = simulation_.frame_stages_.find(driver.from->stage); stage != simulation_.frame_stages_.end())
    return source_of(stage->second.driver);
  const auto found = std::ranges::find(outputs_, *driver.from, &Output::port);
  return found == outputs_.end() ? std::nullopt : std::optional<std::size_t>{found - outputs_.begin()};
}

/// At first they are those of the last search, if there has been one.
std::span<double> Simulation::LoopStart::values_of(std::size_t output) {
  Output& own = outputs_[output];
  const WiredPart& wired = simulation_.parts_[own.part];
  if (!own.values) {
    own.values = std::make_shared<Plane>(wired.part->shape(), false);
    if (const Field& last = wired.steady_outputs[own.index]; last.shape() == wired.part->shape())
      last.copy_to(*own.values);
  }
  return {static_cast<double*>(own.values->data()), wired.part->shape().cells()};
}

/// Shows an output's present values to its readers. Spatial stages cannot tell that they have changed.
void Simulation::LoopStart::publish(std::size_t output) {
  const Output& own = outputs_[output];
  simulation_.parts_[own.part].steady_outputs[own.index] =
      own.values->shape().is_mosaic() ? Field{own.values} : Field{(*own.values)[0]};
  for (auto& [stage, reader] : simulation_.frame_stages_)
    if (source_of(reader.driver) == output) reader.input = reader.result = {};
}

/// Of some outputs of one part. False if a state that they need never comes to rest.
bool Simulation::LoopStart::compute(std::size_t part, const std::vector<std::size_t>& outputs,
                                    const std::vector<std::span<double>>& values) {
  const WiredPart& wired = simulation_.parts_[part];
  std::vector<Field> fields(wired.drivers.size());
  std::vector<std::size_t> wanted;
  for (const std::size_t output : outputs) {
    wanted.push_back(outputs_[output].index);
    for (const std::size_t input : outputs_[output].inputs)
      fields[input] = simulation_.steady_field(wired.drivers[input]);
  }
  return wanted.empty() || wired.part->find_steady_outputs(in_darkness_, spans_of(fields), wanted, values);
}

bool Simulation::LoopStart::renew(std::size_t output) {
  const bool found = compute(outputs_[output].part, {output}, {values_of(output)});
  publish(output);
  return found;
}

/// A search in depth. An output that it meets again before it has finished with it goes into the cut.
void Simulation::LoopStart::order_from(std::size_t output, const std::vector<std::size_t>& circle,
                                       std::vector<bool>& seen, Round& round) const {
  seen[output] = true;
  for (const std::size_t source : sources_[output]) {
    if (!is_among(circle, source) || is_among(round.others, source) || is_among(round.cut, source)) continue;
    if (seen[source])
      round.cut.push_back(source);
    else
      order_from(source, circle, seen, round);
  }
  if (!is_among(round.cut, output)) round.others.push_back(output);
}

std::optional<PortId> Simulation::LoopStart::relax(const std::vector<std::size_t>& circle) {
  Round round;
  std::vector<bool> seen(outputs_.size());
  order_from(circle[0], circle, seen, round);
  std::vector<std::span<double>> guesses;
  guesses.reserve(round.cut.size());
  for (const std::size_t output : round.cut) guesses.push_back(values_of(output));

  const Options& options = simulation_.options_;
  SpatialLoop loop{guesses, tolerances_of_start(options), threads_for(guesses[0].size(), options.threads)};
  const auto go_round = [&] {
    for (const std::size_t output : round.cut) publish(output);
    bool found = true;
    for (const std::size_t output : round.others) found &= renew(output);
    for (const std::size_t part : parts_) {
      std::vector<std::size_t> outputs;
      std::vector<std::span<double>> images;
      for (std::size_t i = 0; i < round.cut.size(); ++i) {
        if (outputs_[round.cut[i]].part != part) continue;
        outputs.push_back(round.cut[i]);
        images.push_back(loop.image(i));
      }
      found = found && compute(part, outputs, images);
    }
    return found;
  };
  const auto unsettled = loop.solve(go_round);
  return unsettled ? std::optional{outputs_[round.cut[*unsettled]].port} : std::nullopt;
}

std::optional<PortId> Simulation::LoopStart::solve() {
  std::optional<PortId> unsettled;
  for (const std::vector<std::size_t>& circle : strong_components(sources_)) {
    const std::size_t first = circle[0];
    if (circle.size() > 1 || is_among(sources_[first], first)) {
      if (const auto own = relax(circle); !unsettled) unsettled = own;
    } else if (outputs_[first].is_read && !renew(first) && !unsettled) {
      unsettled = outputs_[first].port;
    }
  }
  return unsettled;
}

}  // namespace retinasc

#include "engine/mosaic/mosaic_part.hpp"

#include "engine/cell/run_system.hpp"
#include "engine/numerics/failure.hpp"
#include "engine/numerics/tolerance.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// Keeps the list of tasks in the cache, and its memory flat in the duration.
constexpr std::size_t most_noted_tasks = 512;

CellProgram program_of(const Network& network, const Options& options, const std::vector<PortId>& outputs) {
  System system = system_to_run(network, options, mosaic_tolerance(options));
  std::vector<bool> varies;
  for (const System::Input& input : system.inputs)
    varies.push_back(input.parameter || network.stages[input.port.stage].outside[input.port.port].shape.is_mosaic());
  std::vector<Node> nodes;
  nodes.reserve(outputs.size());
  for (const PortId output : outputs) nodes.push_back(system.stages[output.stage].outputs[output.port]);
  return {std::move(system), varies, nodes, mosaic_tolerance(options),
          options.precision == Precision::single_precision};
}

}  // namespace

MosaicPart::MosaicPart(Network stages, const Options& options, const Shape& shape, const std::vector<PortId>& outputs)
    : Part{std::move(stages), options, shape, outputs},
      program_{program_of(network(), options, outputs)},
      cells_{network(), program_, shape.cells(), options},
      start_sources_{start_sources(program_, starting_point())},
      values_{system().graph.blank_values()},
      agenda_{system()} {
  for (const PortId port : outputs) shown_.push_back({port, !program_.flags && system().reads(port).continuous_only()});
  EventRunner::prepare_start(network(), system(), values_);
  if (program_.flags) values_[program_.flags->next_due] = INFINITY;
}

void MosaicPart::take_start(const SteadyCells& cells) {
  std::array<double, interpreter_lanes> scratch{};
  const std::span<double> values = std::span{scratch}.first(cells.count);
  for (std::size_t i = 0; i < program_.stored.size(); ++i) {
    const auto [from, is_peak] = start_sources_[i];
    if (from)
      std::ranges::copy(cells[*from], values.begin());
    else
      scratch.fill(values_[program_.stored[i]]);
    if (is_peak) std::ranges::transform(values, values.begin(), [](double value) { return std::abs(value); });
    cells_.set(i, cells.first, values);
  }
}

void MosaicPart::start(const std::vector<Frame>& inputs) {
  inputs_ = inputs;
  for (std::size_t i = 0; i < inputs.size(); ++i) values_[system().inputs[i].variable] = inputs[i][0];
  for (const Node uniform : program_.lanes.uniforms()) uniforms_.push_back(values_[uniform]);
}

void MosaicPart::note(tile::Action action, int index, double value) {
  tasks_.push_back({action, index, to_seconds(now_ - origin_), value, 0});
}

/// Whatever reads the states at an instant must come after the events of that instant.
void MosaicPart::note_events() {
  if (program_.flags) note(tile::Action::flag, program_.flags->block);
}

void MosaicPart::note_instant(bool may_be_inside) {
  bool inside = may_be_inside && now_ > origin_;
  for (std::size_t i = 0; i < program_.ticks.size(); ++i)
    inside &= agenda_.next_of(agenda_.item_of_ticker(i)) != now_ || program_.ticks[i].passive;
  const auto after_edge = [&](std::size_t index) {
    const System::Feed& feed = system().feeds[index];
    for (const Node variable : {feed.value, feed.slope, feed.since})
      note(tile::Action::set_uniform, program_.lanes.slot_of(variable), values_[variable]);
    inside = false;
  };
  const auto tick = [&](std::size_t ticker) {
    note_events();
    note(inside ? tile::Action::run_inside : tile::Action::run, program_.ticks[ticker].block);
  };
  const auto commit = [&](std::size_t ticker) { note(tile::Action::run, *program_.ticks[ticker].commit); };
  agenda_.run_instant(values_, after_edge, tick, commit);
}

void MosaicPart::advance(Ticks time) {
  if (time == now_) return;
  for (Output& output : shown_) output.value.reset();
  while (agenda_.next() < time) {
    now_ = agenda_.next();
    if (tasks_.size() >= most_noted_tasks) catch_up(nullptr);
    note_instant(true);
  }
  now_ = time;
}

void MosaicPart::set_input(std::size_t input, const Frame& value) {
  if (inputs_[input] == value) return;
  // A register takes in what was there before the edge.
  if (options().coupling == Coupling::registered && agenda_.next() == now_) note_instant(false);
  const Node variable = system().inputs[input].variable;
  if (program_.lanes.varies(variable))
    catch_up(nullptr);
  else
    note(tile::Action::set_uniform, program_.lanes.slot_of(variable), values_[variable] = value[0]);
  inputs_[input] = value;
  for (Output& output : shown_)
    if (!output.of_states_alone) output.value.reset();
  if (tasks_.size() >= most_noted_tasks) catch_up(nullptr);
}

std::optional<std::string> MosaicPart::warning() const {
  if (cells_.problem().empty()) return std::nullopt;
  return "the mosaic runs in the interpreter, several times slower, because " + cells_.problem();
}

std::size_t MosaicPart::plan_reading(const std::vector<std::size_t>& wanted) {
  readings_.push_back(wanted);
  return readings_.size() - 1;
}

void MosaicPart::read(std::size_t reading, std::span<const std::size_t> places, std::span<Frame> values) {
  for (std::size_t i = 0; i < places.size(); ++i) values[places[i]] = present_value(readings_[reading][i]);
}

const Frame& MosaicPart::present_value(std::size_t output) {
  Output& own = shown_[output];
  if (own.value) return *own.value;
  if (!own.of_states_alone && agenda_.next() == now_) note_instant(false);
  note_events();
  note(tile::Action::output, program_.output_blocks[output]);
  Vector values(shape().cells());
  catch_up(values.data());
  const Frame& frame = own.value.emplace(shape(), std::move(values));
  if (std::isfinite(frame.mean())) return frame;

  const auto bad =
      std::find_if(frame.values().begin(), frame.values().end(), [](double value) { return !std::isfinite(value); });
  const std::size_t cell = bad == frame.values().end() ? 0 : bad - frame.values().begin();
  fill_in_cell(cell);
  const System::State shown{.stage = own.port.stage,
                            .name = network().stages[own.port.stage].data().outputs[own.port.port].name};
  const RunError error =
      non_finite_failure(network(), first_non_finite(network(), system(), values_).value_or(shown), to_seconds(now_));
  throw RunError{message_in_cell(error, shape(), cell)};
}

void MosaicPart::catch_up(double* output) {
  if (tasks_.empty() && now_ == origin_) return;
  note(tile::Action::stop, 0);
  double next_stop = 0;
  for (auto task = tasks_.rbegin(); task != tasks_.rend(); ++task)
    task->next_stop = next_stop = task->action == tile::Action::run_inside ? next_stop : task->time;
  std::vector<const double*> frames;
  for (std::size_t i = 0; i < inputs_.size(); ++i)
    if (program_.lanes.varies(system().inputs[i].variable)) frames.push_back(inputs_[i].values().data());

  if (const auto failure = cells_.run(origin_, tasks_, uniforms_, frames, output)) fail_to_step(*failure);
  tasks_.clear();
  origin_ = now_;
  for (std::size_t i = 0; i < uniforms_.size(); ++i) uniforms_[i] = values_[program_.lanes.uniforms()[i]];
}

void MosaicPart::fill_in_cell(std::size_t cell) {
  cells_.get(cell, values_);
  for (std::size_t i = 0; i < inputs_.size(); ++i) values_[system().inputs[i].variable] = inputs_[i][cell];
  values_[system().time] = to_seconds(now_);
}

/// Blames a discrete state in the tile that is not finite, or else the continuous one that moves fastest for its size.
void MosaicPart::fail_to_step(const tile::Failure& failure) {
  if (const auto alone = cells_.lone_failure())
    throw RunError{message_in_cell(RunError{alone->message}, shape(), alone->cell)};
  const System::State* worst = system().states.data();
  std::size_t worst_cell = failure.tile * cells_.lanes();
  double fastest = 0;
  const std::size_t end = std::min(worst_cell + cells_.lanes(), shape().cells());
  for (std::size_t cell = worst_cell; cell < end; ++cell) {
    fill_in_cell(cell);
    values_[system().time] = failure.time;
    for (const System::Ticker& ticker : system().tickers)
      for (const System::State& update : ticker.updates)
        if (!std::isfinite(values_[update.variable]))
          throw RunError{message_in_cell(non_finite_failure(network(), update, failure.time), shape(), cell)};
    for (const System::State& state : system().states) {
      Tape{system().graph, {&state.formula, 1}}.run(values_.data());
      const double speed = std::abs(values_[state.formula]) / (std::abs(values_[state.variable]) + smallest_scale);
      if (speed <= fastest || std::isnan(fastest)) continue;
      fastest = speed;
      worst = &state;
      worst_cell = cell;
    }
  }
  fill_in_cell(worst_cell);
  values_[system().time] = failure.time;
  if (const auto undefined = find_undefined_rate(system(), values_))
    throw RunError{message_in_cell(undefined_rate_failure(network(), system(), *undefined, values_, failure.time),
                                   shape(), worst_cell)};
  const RunError error = stall_failure(network(), *worst, mosaic_tolerance(options()), failure.time);
  throw RunError{message_in_cell(error, shape(), worst_cell)};
}

}  // namespace retinasc

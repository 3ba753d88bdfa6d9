#include "engine/mosaic/mosaic_part.hpp"

#include "engine/cell/run_system.hpp"
#include "engine/model/spike_events.hpp"
#include "engine/mosaic/twin_filters.hpp"
#include "engine/numerics/failure.hpp"
#include "engine/numerics/tolerance.hpp"
#include "engine/symbolic/expr_node.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// Keeps the list of tasks in the cache, and its memory flat in the duration.
constexpr std::size_t most_noted_tasks = 512;

std::vector<Node> nodes_of_outputs(const System& system, const std::vector<PortId>& outputs) {
  std::vector<Node> nodes;
  nodes.reserve(outputs.size());
  for (const PortId output : outputs) nodes.push_back(system.stages[output.stage].outputs[output.port]);
  return nodes;
}

CellProgram program_of(const Network& network, const Options& options, const std::vector<PortId>& outputs,
                       const MosaicPart::Ties& ties) {
  System system = system_to_run(network, options, mosaic_tolerance(options));
  merge_twin_filters(network, system);
  std::vector<bool> varies;
  for (const System::Input& input : system.inputs)
    varies.push_back(input.parameter || network.stages[input.port.stage].outside[input.port.port].shape.is_mosaic());
  if (!system.courses.empty()) std::fill(varies.end() - 2, varies.end(), false);  // the times of their stretch
  const std::vector<Node> shown = nodes_of_outputs(system, outputs);
  CellProgram::Ties lowered{nodes_of_outputs(system, ties.followed), {}, ties.is_in_loop, ties.is_passed_on};
  for (std::size_t course = 0; course < system.courses.size(); ++course)
    if (std::ranges::count(ties.fed_back, system.inputs[system.courses[course].input].port) > 0)
      lowered.fed_back.push_back(course);
  return {std::move(system), varies, shown, lowered, options};
}

bool is_term_of_course(const System& system, std::size_t input) {
  return std::ranges::any_of(
      system.courses, [input](const System::Course& own) { return input == own.input || input >= own.further_terms; });
}

/// A kernel only reads its inputs.
template <class Values>
tile::Values values_for_tiles(const Values& values) {
  return {const_cast<void*>(values.data()), values.single()};
}

}  // namespace

MosaicPart::MosaicPart(Network stages, const Options& options, const Shape& shape, const std::vector<PortId>& outputs,
                       const Ties& ties)
    : Part{std::move(stages), options, shape, outputs},
      program_{program_of(network(), options, outputs, ties)},
      cells_{network(), program_, shape.cells(), options},
      inputs_(system().inputs.size()),
      followed_terms_(inputs_.size()),
      planes_{shape, program_.single},
      start_sources_{start_sources(program_, starting_point())},
      values_{system().graph.blank_values()},
      tasks_{program_},
      tried_tasks_{program_},
      is_passed_on_{ties.is_passed_on},
      influences_(program_.influences.size()),
      field_check_{program_, mosaic_tolerance(options)} {
  for (const PortId port : outputs)
    shown_.push_back({port, !program_.clocks && system().reads(port).continuous_only()});
  for (const PortId port : ties.followed) followed_.push_back(std::ranges::find(outputs, port) - outputs.begin());
  courses_.reserve(ties.followed.size());
  while (courses_.size() < ties.followed.size()) courses_.emplace_back(shape, program_.single);
  EventRunner::prepare_start(network(), system(), values_);
  if (!program_.clocks) return;
  values_[program_.clocks->proposal] = StepControl{}.proposal;
  if (program_.clocks->next_due) values_[*program_.clocks->next_due] = INFINITY;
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
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    inputs_[i] = inputs[i];
    if (const Node variable = system().inputs[i].variable; !program_.lanes.varies(variable))
      tasks_.set_uniform(variable, inputs[i][0]);
  }
}

void MosaicPart::advance(Ticks time) {
  if (time == tasks_.now()) return;
  forget_outputs(true);
  while (!tasks_.advance(time, most_noted_tasks)) catch_up();
}

void MosaicPart::forget_outputs(bool also_of_states) {
  for (Output& output : shown_)
    if (also_of_states || !output.of_states_alone) output.value.reset();
}

void MosaicPart::set_field(std::size_t input, const Field& value) {
  if (inputs_[input] == value) return;
  const bool may_drive = program_.single && tasks_.now() > 0 && !is_term_of_course(system(), input);
  for (std::size_t cell = 0; may_drive && !was_driven_ && cell < value.shape().cells(); ++cell)
    was_driven_ = value[cell] != inputs_[input][cell];
  // A register takes in what was there before the edge.
  if (options().coupling == Coupling::registered) tasks_.note_present();
  const Node variable = system().inputs[input].variable;
  if (program_.lanes.varies(variable))
    catch_up();
  else
    tasks_.set_uniform(variable, value[0]);
  inputs_[input] = value;
  forget_outputs(false);
  if (tasks_.size() >= most_noted_tasks) catch_up();
}

std::optional<std::string> MosaicPart::warning() const {
  if (cells_.problem().empty()) return std::nullopt;
  return "the mosaic runs in the interpreter, several times slower, because " + cells_.problem();
}

void MosaicPart::take_spikes(std::size_t train, std::vector<Spike>& spikes) {
  tasks_.note_present();
  tasks_.note_events();
  catch_up();
  cells_.lone_cells().take_spikes(train, spikes);
}

std::size_t MosaicPart::plan_reading(const std::vector<std::size_t>& wanted) {
  readings_.push_back(wanted);
  return readings_.size() - 1;
}

void MosaicPart::read(std::size_t reading, std::span<const std::size_t> places, std::span<Frame> values) {
  for (std::size_t i = 0; i < places.size(); ++i) values[places[i]] = frame(readings_[reading][i]);
}

void MosaicPart::compute(std::size_t output, tile::Values into) {
  if (!shown_[output].of_states_alone) tasks_.note_present();
  tasks_.note_events();
  tasks_.note(tile::Action::output, program_.output_blocks[output]);
  catch_up({&into, 1});
  watch(output, into);
}

void MosaicPart::watch(std::size_t output, tile::Values values) {
  const Node terms = program_.output_terms[output];
  if (!program_.single || terms == Graph::zero) return;
  shown_[output].watch.see(values, shape().cells(), [&](std::size_t cell) {
    fill_in_cell(cell);
    Tape{system().graph, {&terms, 1}}.run(values_.data());
    return values_[terms];
  });
}

std::optional<std::string> MosaicPart::warning_of_full_count() const {
  constexpr double most_in_single = 1 << std::numeric_limits<float>::digits;
  for (std::size_t stage = 0; program_.single && stage < network().stages.size(); ++stage) {
    const ModelData& model = network().stages[stage].data();
    for (std::size_t port = 0; port < model.outputs.size(); ++port) {
      if (spike_events(model, port).empty()) continue;
      const Node count = system().stages[stage].symbols[model.outputs[port].value.node()->symbol];
      if (cells_.largest(count) >= most_in_single)
        return network().output_name({stage, port}) +
               " has reached 16,777,216, where a count stops in single precision; in simulation, set precision: double";
    }
  }
  return std::nullopt;
}

std::optional<std::string> MosaicPart::final_warning() const {
  if (std::optional<std::string> full = warning_of_full_count()) return full;
  for (const Output& output : shown_)
    if (const std::optional<double> share = output.watch.small_response(was_driven_ || tasks_.has_had_edge())) {
      const double tolerance = std::pow(10, std::floor(std::log10(*share * ResponseWatch::allowed / 4)));
      return network().output_name(output.port) + " changes by only " + readable(*share, 1) +
             " of the values that it is computed from, which single precision cannot resolve to " +
             readable(100 * ResponseWatch::allowed) +
             " %; in simulation, set precision: double and tolerance: " + readable(std::max(tolerance, 1e-13));
    }
  return std::nullopt;
}

const Field& MosaicPart::field(std::size_t output) {
  std::optional<Field>& value = shown_[output].value;
  if (value) return *value;
  const std::shared_ptr<Plane> plane = planes_.take();
  compute(output, values_for_tiles(*plane));
  return value.emplace(plane);
}

Frame MosaicPart::frame(std::size_t output) {
  Output& own = shown_[output];
  if (!own.value) {
    Vector values(shape().cells());
    compute(output, {values.data(), false});
    own.value = Frame{shape(), std::move(values)};
  }
  Frame frame = own.value->frame();
  if (std::isfinite(frame.mean())) return frame;

  const auto bad =
      std::find_if(frame.values().begin(), frame.values().end(), [](double value) { return !std::isfinite(value); });
  const std::size_t cell = bad == frame.values().end() ? 0 : bad - frame.values().begin();
  fill_in_cell(cell);
  const System::State shown{.stage = own.port.stage,
                            .name = network().stages[own.port.stage].data().outputs[own.port.port].name};
  const RunError error = non_finite_failure(network(), first_non_finite(network(), system(), values_).value_or(shown),
                                            to_seconds(tasks_.now()));
  throw RunError{message_in_cell(error, shape(), cell) + advice_on_precision()};
}

std::optional<tile::Failure> MosaicPart::run(TaskList& tasks, std::span<const tile::Values> outputs, int pass) {
  varying_inputs_.clear();
  for (std::size_t i = 0; i < inputs_.size(); ++i)
    if (program_.lanes.varies(system().inputs[i].variable))
      varying_inputs_.push_back(followed_terms_[i] != nullptr ? values_for_tiles(*followed_terms_[i])
                                                              : values_for_tiles(inputs_[i]));
  const auto failure = cells_.run({tasks.origin(), tasks.close(), tasks.uniforms(), varying_inputs_, outputs,
                                   &tasks == &tried_tasks_, pass, tasks.only_reads()});
  tasks.clear();
  return failure;
}

void MosaicPart::catch_up(std::span<const tile::Values> outputs) {
  if (tasks_.empty()) return;
  if (outputs.empty() && tasks_.only_reads()) return tasks_.clear();
  if (const auto failure = run(tasks_, outputs)) fail_to_step(*failure);
}

void MosaicPart::fill_in_cell(std::size_t cell) {
  cells_.get(cell, values_);
  for (const Node uniform : program_.lanes.uniforms()) values_[uniform] = tasks_.value_of(uniform);
  for (std::size_t i = 0; i < inputs_.size(); ++i)
    values_[system().inputs[i].variable] =
        followed_terms_[i] != nullptr ? (*followed_terms_[i])[cell] : inputs_[i][cell];
  values_[system().time] = to_seconds(tasks_.now());
}

std::string MosaicPart::advice_on_precision() const {
  return program_.single ? ". Single precision ends at 3e38; if a term may be larger, set precision: double" : "";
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
  throw RunError{message_in_cell(error, shape(), worst_cell) + advice_on_precision()};
}

}  // namespace retinasc

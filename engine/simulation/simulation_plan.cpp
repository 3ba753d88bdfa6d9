// Cutting a network into parts, and working out when values must pass between them.
#include "engine/cell/single_cells.hpp"
#include "engine/model/variation.hpp"
#include "engine/network/conditions.hpp"
#include "engine/simulation/course_plan.hpp"
#include "engine/simulation/simulation.hpp"
#include "engine/simulation/spatial_order.hpp"
#include "engine/simulation/spiking_layers.hpp"
#include "support/components.hpp"

namespace retinasc {
namespace {

bool port_precedes(PortId a, PortId b) { return std::pair{a.stage, a.port} < std::pair{b.stage, b.port}; }

/// Registers break any other algebraic loop, but a spatial stage has none.
void refuse_spatial_loops(const Network& network, Coupling coupling) {
  for (const Computation& step : computation_order(network, coupling))
    if (const Network::Member& stage = network.stages[step.stage]; step.in_loop && stage.data().works_on_frames())
      throw InputError{stage.place,
                       "algebraic loop through " + stage.name + "; put a stage with a continuous state in it"};
}

/// The same circuit in a form that is quicker to solve, if there is one.
std::optional<Network> rearranged(const Network& network, const Options& options) {
  const auto is_spatial = [](const Network::Member& stage) { return stage.data().spatial_operation != nullptr; };
  if (options.coupling != Coupling::joint || std::ranges::none_of(network.stages, is_spatial)) return std::nullopt;
  Network changed = network;
  const bool has_moved = move_spatial_stages(network, changed, options);
  return set_spiking_layers_apart(changed) || has_moved ? std::optional{std::move(changed)} : std::nullopt;
}

/// Whether some formulas read one of a system's inputs.
bool reads_input(const System& system, const std::vector<Node>& formulas, std::size_t input) {
  return std::ranges::binary_search(system.graph.variables_of(formulas), system.inputs[input].variable);
}

/// What events and delays read at an instant. Of a condition, only its comparisons depend on the exact value.
std::vector<Node> watched_formulas(const System& system) {
  std::vector<Node> formulas;
  for (const System::Event& event : system.events) {
    std::ranges::copy_if(system.graph.needed_by({&event.condition, 1}), std::back_inserter(formulas),
                         [&](Node node) { return is_condition(system.graph[node].op); });
    std::ranges::copy(event.formulas(), std::back_inserter(formulas));
  }
  for (const System::Delay& delay : system.delays) formulas.push_back(delay.input);
  return formulas;
}

}  // namespace

Simulation::Simulation(const Network& network, const Options& options, const std::vector<PortId>& readable)
    : rearranged_{rearranged(network, options)},
      network_{rearranged_ ? *rearranged_ : network},
      options_{options},
      part_of_(network_.stages.size()),
      stretches_{network_, options} {
  std::vector<PortId> wanted = readable;
  for (std::size_t stage = 0; stage < network_.stages.size(); ++stage) {
    const ModelData& model = network_.stages[stage].data();
    if (model.frame_source)
      frame_stages_[stage].stream =
          model.frame_source->open(random::stream_key(options.seed, network_.stages[stage].name, 0));
    if (model.spatial_operation)
      if (const auto from = (frame_stages_[stage].driver = driver_of({stage, 0})).from) wanted.push_back(*from);
  }
  std::sort(wanted.begin(), wanted.end(), port_precedes);
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
  if (!frame_stages_.empty()) refuse_spatial_loops(network_, options.coupling);
  std::vector<Subnetwork> pieces = partition(network_);
  const CoursePlan plan = plan_courses(network_, pieces, options);
  for (Subnetwork& piece : pieces) add_part(std::move(piece), wanted, plan);
  for (const auto& [stage, own] : frame_stages_)
    if (!own.stream) filter_of(stage);
  for (WiredPart& wired : parts_) add_course_readers(wired);
  stretches_.plan();
  plan_exchanges();
  plan_darkness();
}

Simulation::Driver Simulation::driver_of(PortId input) {
  if (const auto& link = network_.stages[input.stage].links[input.port]) return {.from = link->from};
  const std::size_t index = std::find(outside_ports_.begin(), outside_ports_.end(), input) - outside_ports_.begin();
  if (index == outside_ports_.size()) outside_ports_.push_back(input);
  return {.outside = index};
}

void Simulation::add_part(Subnetwork piece, const std::vector<PortId>& readable, const CoursePlan& plan) {
  Shape shape;
  WiredPart& wired = parts_.emplace_back(WiredPart{.stages = piece.stages});
  for (const std::size_t stage : piece.stages) {
    if (!network_.stages[stage].shape.is_mosaic()) continue;
    shape = network_.stages[stage].shape;
    part_of_[stage] = parts_.size() - 1;
  }
  std::vector<PortId> outputs;
  MosaicPart::Ties ties{.fed_back = plan.fed_back[parts_.size() - 1]};
  for (const PortId output : readable) {
    if (!std::ranges::binary_search(piece.stages, output.stage) || network_.stages[output.stage].shape != shape)
      continue;
    outputs.push_back({piece.place_of(output.stage), output.port});
    if (std::ranges::none_of(plan.followed,
                             [&](std::size_t stage) { return frame_stages_.at(stage).driver.from == output; }))
      continue;
    ties.followed.push_back(outputs.back());
    ties.is_in_loop.push_back(std::ranges::count(plan.in_loops, output) > 0);
    ties.is_passed_on.push_back(std::ranges::count(plan.passed_on, output) > 0);
    wired.followed.push_back(output);
  }
  if (shape.is_mosaic()) {
    wired.part = std::make_unique<MosaicPart>(std::move(piece.network), options_, shape, outputs, ties);
    wired.mosaic = static_cast<MosaicPart*>(wired.part.get());
  } else {
    wired.part = std::make_unique<SingleCells>(std::move(piece.network), options_, outputs);
  }

  const System& system = wired.part->system();
  const std::size_t driven = system.courses.empty() ? system.inputs.size() : system.courses[0].further_terms;
  for (const System::Input& input : std::span{system.inputs}.first(driven)) {
    const std::size_t stage = wired.stages[input.port.stage];
    wired.drivers.push_back(
        input.parameter
            ? Driver{.value = cell_values(network_.stages[stage].data().symbols[input.port.port], shape, options_.seed)}
            : driver_of({stage, input.port.port}));
  }
  for (const PortId output : outputs) {
    std::vector<std::size_t>& inputs = wired.output_inputs.emplace_back();
    if (driven > 0) inputs = system.reads(output).inputs;
    std::erase_if(inputs, [driven](std::size_t input) { return input >= driven; });
  }
}

/// It has the precision of the mosaic that it reads, which may need more than the run asks for.
SpatialFilter& Simulation::filter_of(std::size_t stage) {
  FrameStage& own = frame_stages_.at(stage);
  if (own.filter) return *own.filter;
  const std::optional<PortId> from = own.driver.from;
  bool single = options_.precision == Precision::single_precision;
  if (from && !frame_stages_.contains(from->stage)) single = parts_[part_of_[from->stage]].mosaic->single();
  if (from && network_.stages[from->stage].data().spatial_operation) single = filter_of(from->stage).single();
  const Shape& shape = from ? network_.stages[from->stage].shape : network_.stages[stage].outside[0].shape;
  own.filter = std::make_unique<SpatialFilter>(*network_.stages[stage].data().spatial_operation, shape, single,
                                               options_.threads);
  return *own.filter;
}

CourseLink& Simulation::link_of(std::size_t stage) {
  FrameStage& own = frame_stages_.at(stage);
  if (own.link != nullptr) return *own.link;
  const PortId from = *own.driver.from;
  CourseLink::Source source;
  if (frame_stages_.contains(from.stage)) {
    source = link_of(from.stage).source();
    source.upstream = &link_of(from.stage);
  } else {
    const WiredPart& wired = parts_[part_of_[from.stage]];
    source = {wired.mosaic, static_cast<std::size_t>(std::ranges::find(wired.followed, from) - wired.followed.begin())};
  }
  return *(own.link = &stretches_.add_link(stage, *own.filter, source));
}

/// Whether a followed output of a part reads one of its inputs.
bool Simulation::passes_on(const WiredPart& wired, std::size_t input) const {
  return std::ranges::any_of(wired.followed, [&](PortId output) {
    return std::ranges::count(wired.output_inputs[place_of(output).second], input) > 0;
  });
}

void Simulation::add_course_readers(WiredPart& wired) {
  const System& system = wired.part->system();
  for (std::size_t course = 0; course < system.courses.size(); ++course) {
    const std::size_t input = system.courses[course].input;
    const bool is_watched = wired.mosaic == nullptr || reads_input(system, watched_formulas(system), input);
    link_of(wired.drivers[input].from->stage)
        .add_reader({wired.part.get(), wired.mosaic, course, is_watched, passes_on(wired, input)});
  }
}

/// The part that computes an output, and the output's place among those of the part.
std::pair<std::size_t, std::size_t> Simulation::place_of(PortId output) const {
  const WiredPart& wired = parts_[part_of_[output.stage]];
  const std::vector<PortId>& outputs = wired.part->outputs();
  const auto found = std::partition_point(outputs.begin(), outputs.end(), [&](PortId own) {
    return port_precedes({wired.stages[own.stage], own.port}, output);
  });
  return {part_of_[output.stage], found - outputs.begin()};
}

void Simulation::add_causes(const Driver& driver, Causes& causes) const {
  if (driver.outside) causes.outside = true;
  if (!driver.from || !causes.followed.insert(&driver).second) return;
  const ModelData& model = network_.stages[driver.from->stage].data();
  if (model.works_on_frames()) {
    Causes upstream;
    if (model.frame_source) (model.hold_period ? upstream : causes).frame_sources.push_back(driver.from->stage);
    add_causes(frame_stages_.at(driver.from->stage).driver, model.hold_period ? upstream : causes);
    if (model.hold_period) causes.periods.push_back(to_ticks(*model.hold_period));
    causes.parts.insert(causes.parts.end(), upstream.parts.begin(), upstream.parts.end());
    return;
  }
  const auto [part, index] = place_of(*driver.from);
  const System& system = parts_[part].part->system();
  const System::Reads reads = system.reads(parts_[part].part->outputs()[index]);
  causes.parts.push_back(part);
  causes.continuous |= reads.continuous;
  for (const std::size_t feed : reads.feeds) causes.waveforms.push_back(system.feeds[feed].waveform.get());
  for (const std::size_t ticker : reads.tickers) causes.periods.push_back(system.tickers[ticker].period);
  for (const std::size_t input : parts_[part].output_inputs[index]) add_causes(parts_[part].drivers[input], causes);
}

void Simulation::plan_exchanges() {
  Dependencies feeding(parts_.size());
  std::multimap<std::size_t, Exchange> by_stage;
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    const auto [in_rates, in_ticks] = parts_[part].part->system().inputs_that_drive();
    for (std::size_t input = 0; input < parts_[part].drivers.size(); ++input) {
      Driver& driver = parts_[part].drivers[input];
      Exchange exchange{part, input};
      add_causes(driver, exchange.causes);
      feeding[part].insert(feeding[part].end(), exchange.causes.parts.begin(), exchange.causes.parts.end());
      const System& system = parts_[part].part->system();
      if (std::ranges::count(system.courses, input, &System::Course::input) > 0) continue;
      driver.on_demand = driver.from && !in_rates[input] && !in_ticks[input] && !passes_on(parts_[part], input);
      if (exchange.causes.continuous)
        std::ranges::copy(periods_that_read(system, input), std::back_inserter(exchange.causes.periods));
      if (driver.outside) exchanges_.push_back(exchange);
      if (driver.from && !driver.on_demand) by_stage.emplace(driver.from->stage, exchange);
    }
  }

  part_order_ = strong_components(feeding);
  in_loop_.resize(parts_.size());
  for (const std::vector<std::size_t>& loop : part_order_)
    for (const std::size_t part : loop)
      in_loop_[part] = loop.size() > 1 || std::count(feeding[part].begin(), feeding[part].end(), part) > 0;

  if (!frame_stages_.empty()) order_exchanges(by_stage);
}

void Simulation::order_exchanges(const std::multimap<std::size_t, Exchange>& by_driver) {
  for (const Computation& step : computation_order(network_, options_.coupling)) {
    if (!step.output || !frame_stages_.contains(step.stage)) continue;
    if (const auto period = network_.stages[step.stage].data().hold_period)
      exchanges_.push_back({std::nullopt, step.stage, {.periods = {to_ticks(*period)}}});
    if (const FrameStage& own = frame_stages_.at(step.stage); own.link != nullptr)
      add_causes(own.driver, exchanges_.emplace_back(Exchange{std::nullopt, step.stage}).causes);
    const auto readers = by_driver.equal_range(step.stage);
    for (auto reader = readers.first; reader != readers.second; ++reader) exchanges_.push_back(reader->second);
  }
}

void Simulation::plan_darkness() {
  for (const WiredPart& wired : parts_)
    for (const std::size_t input : wired.part->starting_point().inputs_read_in_darkness())
      needs_darkness_ |= wired.drivers[input].from || wired.drivers[input].outside;
  if (needs_darkness_)
    for (const WiredPart& wired : parts_) wired.part->show_darkness();
}

std::vector<std::string> Simulation::warnings() const {
  for (const WiredPart& wired : parts_)
    if (const std::optional<std::string> warning = wired.part->warning()) return {*warning};
  return {};
}

std::vector<std::string> Simulation::final_warnings() const {
  if (const std::optional<std::string> warning = stretches_.final_warning()) return {*warning};
  for (const WiredPart& wired : parts_)
    if (const std::optional<std::string> warning =
            wired.mosaic != nullptr ? wired.mosaic->final_warning() : std::nullopt)
      return {*warning};
  return {};
}

}  // namespace retinasc

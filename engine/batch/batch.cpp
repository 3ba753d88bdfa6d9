#include "engine/batch/batch.hpp"

#include "engine/cell/run_system.hpp"
#include "engine/network/conditions.hpp"
#include "engine/numerics/tolerance.hpp"
#include "support/components.hpp"

namespace retinasc {
namespace {

/// Past these, a step that is written out in full takes too long to compile.
constexpr std::size_t most_batch_states = 200;
constexpr std::size_t most_batch_operations = 50'000;

bool is_for_lanes(const Network::Member& stage) {
  const ModelData& model = stage.data();
  return !stage.shape.is_mosaic() && !model.works_on_frames() && model.events.empty() &&
         std::ranges::all_of(stage.links, [](const auto& link) { return link.has_value(); }) &&
         std::ranges::none_of(model.symbols, [&model](const Symbol& symbol) { return model.delay_of(symbol) > 0; });
}

void let_seed_vary(Network& network) {
  for (Network::Member& stage : network.stages)
    for (Symbol& symbol : stage.model.data().symbols)
      if (symbol.kind == Symbol::Kind::draw || symbol.varies()) symbol.stays_variable = true;
}

std::vector<Node> rates_of_system(const System& system) {
  std::vector<Node> rates;
  for (const System::State& state : system.states) rates.push_back(state.formula);
  return rates;
}

bool has_guards(System& system) {
  Dependence dependence{system};
  return !Guards{system.graph, dependence, rates_of_system(system), {}}.all.empty();
}

Ticks opening_time(const Network& network, PortId gate) {
  const ModelData& model = network.stages[gate.stage].data();
  return to_ticks(model.constant(*model.symbols[gate.port].formula));
}

}  // namespace

std::unique_ptr<Batch> Batch::of(Network network, const Options& options, const Sampling& sampling) {
  if (options.coupling != Coupling::joint || !std::ranges::all_of(network.stages, is_for_lanes)) return nullptr;
  let_seed_vary(network);
  System system = system_to_run(network, options, cell_tolerance(options));
  std::vector<Node> outputs;
  for (const PortId output : sampling.outputs) outputs.push_back(system.stages[output.stage].outputs[output.port]);
  restrict_to_outputs(system, outputs);
  if (system.states.size() > most_batch_states || has_guards(system)) return nullptr;
  auto batch = std::make_unique<Batch>(std::move(network), options, std::move(system), outputs, sampling);
  return batch->program_.system.graph.size() <= most_batch_operations ? std::move(batch) : nullptr;
}

Batch::Batch(Network network, const Options& options, System system, const std::vector<Node>& outputs,
             Sampling sampling)
    : network_{std::move(network)},
      sampling_{std::move(sampling)},
      program_{std::move(system), outputs, cell_tolerance(options)},
      start_{network_, options},
      transfers_{start_.transfers(program_.system)},
      values_{program_.system.graph.blank_values()} {
  start_.solve_independently();
  find_moving_gates();
  find_inputs_of_pools();
  loop_.emplace(program_, interpreted_batch_kernel(program_), sampling_.interval, sampling_.count);
}

void Batch::find_moving_gates() {
  const System& system = program_.system;
  for (std::size_t stage = 0; stage < network_.stages.size(); ++stage) {
    const ModelData& model = network_.stages[stage].data();
    for (std::size_t index = 0; index < model.symbols.size(); ++index) {
      const Symbol& symbol = model.symbols[index];
      if (symbol.kind != Symbol::Kind::gate || !model.reads(*symbol.formula, &Symbol::stays_variable)) continue;
      const auto feed = std::ranges::find(system.feeds, system.stages[stage].symbols[index], &System::Feed::value);
      MovingGate& gate = gates_.emplace_back(MovingGate{{stage, index}, opening_time(network_, {stage, index}) < 0});
      if (feed != system.feeds.end()) gate.feed = feed - system.feeds.begin();
    }
  }
}

/// A parameter of 0 can close a leak, and so make a conserved pool. Only a system that has it folded knows of that.
void Batch::find_inputs_of_pools() {
  const System& system = program_.system;
  const bool has_initial =
      std::ranges::any_of(system.states, [](const auto& state) { return state.initial.has_value(); });
  std::vector<Node> rates;
  for (const std::vector<std::size_t>& loop : strong_components(state_dependencies(system)))
    for (const std::size_t state : loop)
      if (has_initial || loop.size() > 1) rates.push_back(system.states[state].formula);
  const std::vector<Node> read = system.graph.variables_of(rates);
  for (std::size_t i = 0; i < system.inputs.size(); ++i)
    if (std::ranges::binary_search(read, system.inputs[i].variable)) inputs_of_pools_.push_back(i);
}

// Its values would no longer fit the processor's cache.
bool Batch::suits_interpreter() const { return program_.system.graph.size() <= 10'000; }

/// A guess, from what ends a step and from whether the rates follow the time.
double Batch::likely_steps() const {
  constexpr double usual_steps = 1000;
  constexpr double most_edges_counted = 10'000;
  constexpr double steps_per_second_of_flicker = 300;
  const System& system = program_.system;
  const Ticks end = sampling_.interval * static_cast<Ticks>(sampling_.count);
  double edges = 0;
  for (const System::Feed& feed : system.feeds)
    for (Ticks time = 0; time < end && edges < most_edges_counted; time = feed.waveform->from(time).until) ++edges;
  for (const System::Ticker& ticker : system.tickers) edges += to_seconds(end) / to_seconds(ticker.period);
  const bool reads_time = std::ranges::binary_search(system.graph.variables_of(rates_of_system(system)), system.time);
  return usual_steps + edges + (reads_time ? steps_per_second_of_flicker * to_seconds(end) : 0);
}

// The compiler's time and the interpreter's both grow with the program. A large one takes up to a minute to compile,
// which must be won back from the solver of single cells.
bool Batch::repays_compiling(std::size_t runs) const {
  constexpr double steps_in_a_compile = 3e5;
  constexpr std::size_t runs_in_a_large_compile = 500;
  return suits_interpreter() ? static_cast<double>(runs) * likely_steps() >= steps_in_a_compile
                             : runs >= runs_in_a_large_compile;
}

void Batch::compile() {
  std::unique_ptr<BatchKernel> kernel = compiled_batch_kernel(program_);
  loop_.emplace(program_, std::move(kernel), sampling_.interval, sampling_.count);
}

bool Batch::add(std::uint64_t seed) {
  const System& system = program_.system;
  std::vector<double> inputs;
  try {
    for (const System::Input& input : system.inputs)
      inputs.push_back(values_[input.variable] = parameter_value(network_, input.port, seed));
  } catch (const InputError&) {
    return false;  // A spread has drawn a value that is out of range.
  }
  if (std::ranges::any_of(inputs_of_pools_, [&inputs](std::size_t input) { return inputs[input] == 0; })) return false;

  std::vector<System::Feed> feeds = system.feeds;
  for (const MovingGate& gate : gates_) {
    const Ticks opens = opening_time(network_, gate.symbol);
    if ((opens < 0) != gate.open_before_start) return false;
    if (gate.feed) feeds[*gate.feed].waveform = std::make_shared<Gate>(opens);
  }
  if (start_.find(inputs)) return false;
  start_.copy(transfers_, values_);
  loop_->add(values_, std::move(feeds));
  return true;
}

}  // namespace retinasc

#include "engine/starting_point.hpp"

#include "engine/failure.hpp"

namespace retinasc {

StartingPoint::StartingPoint(const Network& network, const Options& options)
    : network_{network}, start_{network, options, options.start == Start::dark ? Regime::dark : Regime::steady} {
  if (options.start == Start::dark) return;
  std::vector<Node> wanted;
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage) {
    const std::vector<Symbol>& symbols = network.stages[stage].data().symbols;
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const Node node = start_.system().stages[stage].symbols[index];
      if (symbols[index].kind != Symbol::Kind::darkness || node == Graph::zero) continue;
      if (!darkness_) darkness_.emplace(network, options, Regime::dark);
      wanted.push_back(darkness_->system().stages[stage].symbols[index]);
      dark_values_.emplace_back(wanted.back(), node);
    }
  }
  // With outside inputs, any output may come back round to matter.
  if (darkness_ && darkness_->system().inputs.empty()) darkness_->restrict_to(wanted);
}

std::exception_ptr StartingPoint::solve(SteadyState& state, std::span<const double> inputs, const char* where) {
  last_ = &state;
  for (std::size_t i = 0; i < inputs.size(); ++i) state.values()[state.system().inputs[i].variable] = inputs[i];
  const System::State* restless = state.solve();
  if (restless == nullptr) return nullptr;
  Tape{state.system().graph, {&restless->formula, 1}}.run(state.values().data());
  if (!std::isfinite(state.values()[restless->formula]))
    return std::make_exception_ptr(non_finite_failure(
        network_, first_non_finite(network_, state.system(), state.values()).value_or(*restless), 0));
  const Network::Member& stage = network_.stages[restless->stage];
  return std::make_exception_ptr(InputError{
      stage.place, stage.name + " has no steady state " + where + ": its '" + restless->name +
                       "' never comes to rest; check its inputs, or give it initial: {" + restless->name + ": VALUE}"});
}

std::exception_ptr StartingPoint::find_darkness(std::span<const double> inputs) {
  if (!darkness_) return nullptr;
  std::exception_ptr problem = solve(*darkness_, inputs, "in darkness, to which another stage refers");
  darkness_->evaluate();
  for (const auto& [from, to] : dark_values_) start_.values()[to] = darkness_->values()[from];
  return problem;
}

std::exception_ptr StartingPoint::find_start(std::span<const double> inputs) {
  std::exception_ptr problem = solve(start_, inputs, "to start from");
  start_.apply_initial_values();
  start_.evaluate();
  return problem;
}

std::exception_ptr StartingPoint::find(std::span<const double> inputs) {
  const std::exception_ptr in_darkness = find_darkness(inputs);
  const std::exception_ptr at_start = find_start(inputs);
  return in_darkness ? in_darkness : at_start;
}

void StartingPoint::copy_to(const System& system, std::span<double> values) const {
  for (std::size_t stage = 0; stage < system.stages.size(); ++stage) {
    const std::vector<Symbol>& symbols = network_.stages[stage].data().symbols;
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const Node node = system.stages[stage].symbols[index];
      if ((symbols[index].is_state() || symbols[index].kind == Symbol::Kind::darkness) &&
          !system.graph.is_constant(node))
        values[node] = start_.values()[start_.system().stages[stage].symbols[index]];
    }
  }
  for (const System::Ticker& ticker : system.tickers) {
    if (!ticker.at_time_zero) continue;
    const System::State& held = ticker.updates[0];
    const std::vector<Node>& outputs = system.stages[held.stage].outputs;
    const auto port = std::find(outputs.begin(), outputs.end(), held.variable) - outputs.begin();
    values[held.variable] = output_in(start_, {held.stage, static_cast<std::size_t>(port)});
  }
}

}  // namespace retinasc

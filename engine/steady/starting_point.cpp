#include "engine/steady/starting_point.hpp"

#include "engine/numerics/failure.hpp"

namespace retinasc {

StartingPoint::StartingPoint(const Network& network, const Options& options, bool whole_darkness)
    : network_{network}, start_{network, options, options.start == Start::dark ? Regime::dark : Regime::steady} {
  if (options.start == Start::dark) return;
  if (whole_darkness) darkness_.emplace(network, options, Regime::dark);
  std::vector<Node> wanted;
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage) {
    const std::vector<Symbol>& symbols = network.stages[stage].data().symbols;
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const Node node = start_.system().stages[stage].symbols[index];
      if (symbols[index].kind != Symbol::Kind::darkness || start_.system().graph.is_constant(node)) continue;
      if (!darkness_) darkness_.emplace(network, options, Regime::dark);
      wanted.push_back(darkness_->system().stages[stage].symbols[index]);
      dark_values_.push_back({wanted.back(), node});
    }
  }
  if (darkness_ && !whole_darkness) darkness_->restrict_to(wanted);
}

std::vector<std::size_t> StartingPoint::inputs_read_in_darkness() const {
  if (!darkness_) return {};
  std::vector<Node> roots = darkness_->given_variables();
  for (const Transfer& value : dark_values_) roots.push_back(value.from);
  const std::vector<Node> read = darkness_->system().graph.variables_of(roots);
  std::vector<std::size_t> inputs;
  for (std::size_t i = 0; i < darkness_->system().inputs.size(); ++i)
    if (std::binary_search(read.begin(), read.end(), darkness_->system().inputs[i].variable)) inputs.push_back(i);
  return inputs;
}

std::exception_ptr StartingPoint::solve(SteadyState& state, std::span<const double> inputs, const char* where) {
  last_ = &state;
  for (std::size_t i = 0; i < inputs.size(); ++i) state.values()[state.system().inputs[i].variable] = inputs[i];
  const System::State* unsettled = state.solve();
  if (unsettled == nullptr) return nullptr;
  Tape{state.system().graph, {&unsettled->formula, 1}}.run(state.values().data());
  if (!std::isfinite(state.values()[unsettled->formula]))
    return std::make_exception_ptr(non_finite_failure(
        network_, first_non_finite(network_, state.system(), state.values()).value_or(*unsettled), 0));
  const Network::Member& stage = network_.stages[unsettled->stage];
  return std::make_exception_ptr(
      InputError{stage.place, stage.name + " has no steady state " + where + ": its '" + unsettled->name +
                                  "' never comes to rest; check its inputs, or give it initial: {" + unsettled->name +
                                  ": VALUE}"});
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
  start_.apply_initial_values(settled_pools_, start_.values());
  start_.evaluate();
  return problem;
}

std::exception_ptr StartingPoint::find(std::span<const double> inputs) {
  const std::exception_ptr in_darkness = find_darkness(inputs);
  const std::exception_ptr at_start = find_start(inputs);
  return in_darkness ? in_darkness : at_start;
}

std::vector<StartingPoint::Transfer> StartingPoint::transfers(const System& system) const {
  std::vector<Transfer> all;
  for (std::size_t stage = 0; stage < system.stages.size(); ++stage) {
    const std::vector<Symbol>& symbols = network_.stages[stage].data().symbols;
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const Node node = system.stages[stage].symbols[index];
      if ((symbols[index].is_state() || symbols[index].kind == Symbol::Kind::darkness) &&
          !system.graph.is_constant(node))
        all.push_back({start_.system().stages[stage].symbols[index], node});
    }
  }
  for (std::size_t i = 0; i < system.delays.size(); ++i)
    all.push_back({start_.system().delays[i].value, system.delays[i].value});
  for (const System::Ticker& ticker : system.tickers) {
    if (!ticker.at_time_zero) continue;
    const System::State& held = ticker.updates[0];
    const std::vector<Node>& outputs = system.stages[held.stage].outputs;
    const auto port = std::find(outputs.begin(), outputs.end(), held.variable) - outputs.begin();
    all.push_back({start_.system().stages[held.stage].outputs[port], held.variable});
  }
  return all;
}

}  // namespace retinasc

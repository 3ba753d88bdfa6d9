#include "engine/network/sensitivity.hpp"

#include <algorithm>

#include "engine/symbolic/expr_calculus.hpp"

namespace retinasc {
namespace {

std::vector<bool> reached_from(std::vector<std::size_t> waiting, const Dependencies& edges) {
  std::vector<bool> reached(edges.size());
  while (!waiting.empty()) {
    const std::size_t vertex = waiting.back();
    waiting.pop_back();
    if (!reached[vertex]) waiting.insert(waiting.end(), edges[vertex].begin(), edges[vertex].end());
    reached[vertex] = true;
  }
  return reached;
}

/// Whether a formula has a jump that comes sooner or later as the symbols in `moved` do.
bool has_moving_jump(const Expr& formula, const ModelData& model, const std::function<bool(std::size_t)>& moved) {
  const auto changes = [&model](std::size_t index) { return model.symbols[index].kind != Symbol::Kind::parameter; };
  return std::ranges::any_of(parts_of(formula), [&](const auto& part) {
    if (part->op != Op::less && part->op != Op::floor && part->op != op_named("factorial")) return false;
    const std::vector<std::size_t> read = symbols_in({part, {}});
    return std::ranges::any_of(read, moved) && std::ranges::any_of(read, changes);
  });
}

}  // namespace

Sensitivities::Sensitivities(Network network, std::vector<PortId> outputs)
    : network_{std::move(network)}, outputs_{std::move(outputs)}, first_{0} {
  for (const Network::Member& stage : network_.stages)
    first_.push_back(first_.back() + stage.data().symbols.size() + stage.data().outputs.size());
  Dependencies reads(first_.back());
  for (std::size_t stage = 0; stage < network_.stages.size(); ++stage) {
    const Network::Member& member = network_.stages[stage];
    for (std::size_t vertex = first_[stage]; vertex < first_[stage + 1]; ++vertex)
      for (const Expr& formula : formulas_of(stage, vertex - first_[stage]))
        for (const std::size_t index : symbols_in(formula)) reads[vertex].push_back(symbol_vertex(stage, index));
    for (std::size_t port = 0; port < member.links.size(); ++port)
      if (const auto& link = member.links[port])
        reads[symbol_vertex(stage, member.data().inputs[port])].push_back(output_vertex(link->from));
  }
  readers_.resize(reads.size());
  for (std::size_t vertex = 0; vertex < reads.size(); ++vertex)
    for (const std::size_t read : reads[vertex]) readers_[read].push_back(vertex);
  std::vector<std::size_t> wanted;
  for (const PortId output : outputs_) wanted.push_back(output_vertex(output));
  needed_ = reached_from(std::move(wanted), reads);
}

std::size_t Sensitivities::output_vertex(PortId output) const {
  return first_[output.stage] + network_.stages[output.stage].data().symbols.size() + output.port;
}

std::vector<Expr> Sensitivities::formulas_of(std::size_t stage, std::size_t place) const {
  const ModelData& model = network_.stages[stage].data();
  if (place >= model.symbols.size()) return {model.outputs[place - model.symbols.size()].value};
  const Symbol& symbol = model.symbols[place];
  std::vector<Expr> formulas;
  for (const std::optional<Expr>& formula : {symbol.formula, symbol.resting, symbol.start})
    if (formula) formulas.push_back(*formula);
  return formulas;
}

/// Only those that the outputs need.
std::vector<bool> Sensitivities::moved_by(const Direction& direction) const {
  std::vector<std::size_t> seeds;
  for (const Seed& seed : direction) seeds.push_back(symbol_vertex(seed.symbol.stage, seed.symbol.port));
  std::vector<bool> moved = reached_from(std::move(seeds), readers_);
  for (std::size_t vertex = 0; vertex < moved.size(); ++vertex) moved[vertex] = moved[vertex] && needed_[vertex];
  return moved;
}

bool Sensitivities::is_smooth(std::size_t stage, std::size_t place, const std::vector<bool>& moved) const {
  const ModelData& model = network_.stages[stage].data();
  const auto is_moved = [&](std::size_t index) { return moved[symbol_vertex(stage, index)]; };
  if (!model.events.empty()) return false;
  if (place < model.symbols.size()) {
    const Symbol& symbol = model.symbols[place];
    if (symbol.kind == Symbol::Kind::draw && model.period()) return false;
    // A discrete state that does not tick is noise that is off, which the direction may switch on.
    const bool is_off = symbol.kind == Symbol::Kind::discrete_state && !model.ticks(symbol);
    if ((symbol.kind == Symbol::Kind::gate || is_off) && is_moved(place)) return false;
  }
  return std::ranges::none_of(formulas_of(stage, place),
                              [&](const Expr& formula) { return has_moving_jump(formula, model, is_moved); });
}

bool Sensitivities::is_exact(const Direction& direction) const {
  const std::vector<bool> moved = moved_by(direction);
  for (std::size_t stage = 0; stage < network_.stages.size(); ++stage) {
    const Network::Member& member = network_.stages[stage];
    const auto is_open = [](const auto& link) { return !link; };
    if (member.shape.is_mosaic() || member.data().works_on_frames() || std::ranges::any_of(member.links, is_open))
      return false;
    for (std::size_t vertex = first_[stage]; vertex < first_[stage + 1]; ++vertex)
      if (needed_[vertex] && !is_smooth(stage, vertex - first_[stage], moved)) return false;
  }
  return true;
}

Expr Sensitivities::derivative_of(const Expr& formula, const Twins& twins) {
  const auto [partials, is_new] = partials_.try_emplace(formula.node().get());
  if (is_new) partials->second = partial_derivatives(formula);
  Expr sum = 0;
  for (const auto& [symbol, partial] : partials->second)
    if (const auto twin = twins.find(symbol); twin != twins.end())
      sum = make_expr(Op::add, {sum, make_expr(Op::multiply, {partial, variable_expr(twin->second, {})}, {})}, {});
  return {sum.node(), formula.unit()};
}

/// Returns the twins of the outputs. Those of the inputs come in the order of their own.
Sensitivities::Twins Sensitivities::add_to_stage(std::size_t stage, const std::vector<bool>& moved,
                                                 const Direction& direction, ModelData& model) {
  const ModelData& own = network_.stages[stage].data();
  Twins twins;
  for (std::size_t index = 0; index < own.symbols.size(); ++index)
    if (moved[symbol_vertex(stage, index)]) twins.emplace(index, model.symbols.size() + twins.size());
  for (const auto& [index, place] : twins) {
    const Symbol& symbol = own.symbols[index];
    Symbol twin{.kind = symbol.kind,
                .name = "the derivative of " + symbol.name,
                .unit = symbol.unit,
                .given = symbol.given,
                .delay = symbol.delay};
    for (const auto formula : {&Symbol::formula, &Symbol::resting, &Symbol::start})
      if (symbol.*formula) twin.*formula = derivative_of(*(symbol.*formula), twins);
    for (const Seed& seed : direction)
      if (seed.symbol == PortId{stage, index}) twin.value += seed.slope;
    if (symbol.kind == Symbol::Kind::input) {
      twin.port = model.inputs.size();
      model.inputs.push_back(place);
    }
    model.symbols.push_back(std::move(twin));
  }
  Twins outputs;
  for (std::size_t port = 0; port < own.outputs.size(); ++port) {
    if (!moved[output_vertex({stage, port})]) continue;
    outputs.emplace(port, model.outputs.size());
    model.outputs.push_back(
        {"the derivative of " + own.outputs[port].name, derivative_of(own.outputs[port].value, twins)});
  }
  return outputs;
}

std::vector<std::optional<PortId>> Sensitivities::add(const Direction& direction, Network& extended) {
  const std::vector<bool> moved = moved_by(direction);
  std::vector<Twins> outputs;
  for (std::size_t stage = 0; stage < network_.stages.size(); ++stage)
    outputs.push_back(add_to_stage(stage, moved, direction, extended.stages[stage].model.data()));
  const auto twin_of = [&outputs](PortId output) {
    return PortId{output.stage, outputs[output.stage].at(output.port)};
  };

  for (std::size_t stage = 0; stage < network_.stages.size(); ++stage) {
    const Network::Member& member = network_.stages[stage];
    for (std::size_t port = 0; port < member.links.size(); ++port) {
      if (!moved[symbol_vertex(stage, member.data().inputs[port])]) continue;
      extended.stages[stage].links.emplace_back(Network::Link{twin_of(member.links[port]->from)});
      extended.stages[stage].outside.push_back(member.outside[port]);
    }
  }
  std::vector<std::optional<PortId>> derivatives;
  for (const PortId output : outputs_)
    derivatives.push_back(moved[output_vertex(output)] ? std::optional{twin_of(output)} : std::nullopt);
  return derivatives;
}

}  // namespace retinasc

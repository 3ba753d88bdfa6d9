#include "engine/simulation/spatial_first.hpp"

#include "engine/network/system.hpp"
#include "engine/symbolic/derivative.hpp"

namespace retinasc {
namespace {

bool is_plain_symbol(const Symbol& symbol) {
  if (symbol.kind == Symbol::Kind::state)
    return !symbol.given && !symbol.start && std::isinf(symbol.range.low) && std::isinf(symbol.range.high);
  return symbol.kind == Symbol::Kind::input || (symbol.is_settable() && !symbol.varies());
}

bool is_linear_filter(const Network::Member& stage, const Options& options) {
  const ModelData& model = stage.data();
  if (model.works_on_frames() || model.hold_period || !model.events.empty() || stage.links.size() != 1 ||
      !stage.links[0] || !std::ranges::all_of(model.symbols, is_plain_symbol))
    return false;
  Network alone{{stage}};
  alone.stages[0].links[0].reset();
  System system = build_system(alone, options, Regime::running);
  std::vector<Node> formulas = system.stages[0].outputs;
  for (const System::State& state : system.states) formulas.push_back(state.formula);
  Graph& graph = system.graph;
  constexpr std::array linear_ops{Op::constant, Op::variable, Op::add, Op::subtract, Op::negate, Op::multiply};
  std::unordered_map<Node, Node> origin;
  for (const Node variable : graph.variables_of(formulas)) origin[variable] = Graph::zero;
  return std::ranges::all_of(graph.needed_by(formulas),
                             [&](Node node) { return std::ranges::count(linear_ops, graph[node].op) > 0; }) &&
         std::ranges::all_of(differentiate(graph, formulas, graph.variables_of(formulas)),
                             [&](const Partial& slope) { return graph.is_constant(slope.node); }) &&
         graph.substitute(formulas, std::move(origin)) == std::vector<Node>(formulas.size(), Graph::zero);
}

/// Whether a stage's output changes only with the frames of a source.
bool shows_frames(const Network& network, std::size_t index) {
  const Network::Member& stage = network.stages[index];
  return stage.data().frame_source ||
         (stage.data().spatial_operation && stage.links[0] && shows_frames(network, stage.links[0]->from.stage));
}

/// The outputs of the filters between frames and a spatial stage, from the last to the first. Empty if it must stay
/// where it is.
std::vector<PortId> filters_before(const Network& network, std::size_t index, const Options& options) {
  const Network::Member& stage = network.stages[index];
  if (!stage.data().spatial_operation || stage.data().hold_period || !stage.links[0] ||
      stage.shape != network.stages[stage.links[0]->from.stage].shape ||
      network.output_unit({index, 0}).text() != network.input_unit({index, 0}).text())
    return {};
  constexpr std::size_t most_filters = 4;
  std::vector<PortId> filters;
  PortId from = stage.links[0]->from;
  for (; filters.size() < most_filters && is_linear_filter(network.stages[from.stage], options);
       from = network.stages[from.stage].links[0]->from)
    filters.push_back(from);
  const auto has_state = [&](PortId filter) {
    return std::ranges::any_of(network.stages[filter.stage].data().symbols, &Symbol::is_state);
  };
  return shows_frames(network, from.stage) && std::ranges::any_of(filters, has_state) ? filters : std::vector<PortId>{};
}

/// Returns the output of the last copy.
PortId add_copies(Network& network, std::size_t spatial, const std::vector<PortId>& filters) {
  PortId last = network.stages[filters.back().stage].links[0]->from;
  const auto add = [&](PortId output) {
    Network::Member copy = network.stages[output.stage];
    copy.links[0]->from = last;
    if (output.stage == spatial) copy.any_unit = network.output_unit(last);
    last = {network.stages.size(), output.port};
    network.stages.push_back(std::move(copy));
  };
  add({spatial, 0});
  std::for_each(filters.rbegin(), filters.rend(), add);
  return last;
}

}  // namespace

std::optional<Network> with_spatial_stages_first(const Network& network, const Options& options) {
  const auto is_spatial = [](const Network::Member& stage) { return stage.data().spatial_operation != nullptr; };
  if (options.coupling != Coupling::joint || std::ranges::none_of(network.stages, is_spatial)) return std::nullopt;
  std::optional<Network> changed;
  for (const Computation& step : computation_order(network, options.coupling)) {
    const Network& present = changed ? *changed : network;
    const auto reads_it = [&step](const std::optional<Network::Link>& link) {
      return link && link->from.stage == step.stage;
    };
    const std::vector<PortId> filters =
        step.output ? filters_before(present, step.stage, options) : std::vector<PortId>{};
    if (filters.empty() || std::ranges::none_of(present.stages, [&](const Network::Member& stage) {
          return std::ranges::any_of(stage.links, reads_it);
        }))
      continue;
    if (!changed) changed = network;
    const PortId result = add_copies(*changed, step.stage, filters);
    for (Network::Member& stage : changed->stages)
      for (std::optional<Network::Link>& link : stage.links)
        if (reads_it(link)) link->from = result;
  }
  return changed;
}

}  // namespace retinasc

#include "engine/simulation/spatial_order.hpp"

#include "engine/model/spatial_operation.hpp"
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

/// Whether a stage is a spatial one that keeps the shape and the unit of its input.
bool may_move(const Network& network, std::size_t index) {
  const Network::Member& stage = network.stages[index];
  return stage.data().spatial_operation && !stage.data().hold_period && stage.links[0] &&
         stage.shape == network.stages[stage.links[0]->from.stage].shape &&
         network.output_unit({index, 0}).text() == network.input_unit({index, 0}).text();
}

bool has_state(const Network::Member& stage) { return std::ranges::any_of(stage.data().symbols, &Symbol::is_state); }

std::vector<PortId> readers_of(const Network& network, std::size_t index) {
  std::vector<PortId> readers;
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port)
      if (const auto& link = network.stages[stage].links[port]; link && link->from.stage == index)
        readers.push_back({stage, port});
  return readers;
}

/// The outputs of the filters between frames and a spatial stage, from the last to the first. Empty if there is more
/// between.
std::vector<PortId> filters_before(const Network& network, const Network::Member& stage, const Options& options) {
  constexpr std::size_t most_filters = 4;
  std::vector<PortId> filters;
  PortId from = stage.links[0]->from;
  for (; filters.size() < most_filters && is_linear_filter(network.stages[from.stage], options);
       from = network.stages[from.stage].links[0]->from)
    filters.push_back(from);
  const auto filters_in_time = [&](PortId filter) { return has_state(network.stages[filter.stage]); };
  return shows_frames(network, from.stage) && std::ranges::any_of(filters, filters_in_time) ? filters
                                                                                            : std::vector<PortId>{};
}

Network::Member copy_that_reads(const Network& network, std::size_t stage, PortId input) {
  Network::Member copy = network.stages[stage];
  copy.links[0]->from = input;
  if (copy.data().spatial_operation) copy.any_unit = network.output_unit(input);
  return copy;
}

/// Adds a copy of the stage that has an output, and returns the copy's.
PortId add_copy(Network& network, PortId output, PortId input) {
  network.stages.push_back(copy_that_reads(network, output.stage, input));
  return {network.stages.size() - 1, output.port};
}

bool move_upstream(Network& network, std::size_t spatial, const Options& options) {
  const std::vector<PortId> filters = filters_before(network, network.stages[spatial], options);
  const std::vector<PortId> readers = readers_of(network, spatial);
  if (filters.empty() || readers.empty()) return false;
  PortId last = add_copy(network, {spatial, 0}, network.stages[filters.back().stage].links[0]->from);
  for (auto filter = filters.rbegin(); filter != filters.rend(); ++filter) last = add_copy(network, *filter, last);
  for (const PortId reader : readers) network.stages[reader.stage].links[reader.port]->from = last;
  return true;
}

bool move_downstream(Network& network, std::size_t spatial, const Options& options) {
  const std::vector<PortId> readers = readers_of(network, spatial);
  const PortId input = network.stages[spatial].links[0]->from;
  if (readers.size() != 1 || network.stages[input.stage].data().works_on_frames()) return false;
  const std::size_t filter = readers[0].stage;
  if (const Network::Member& own = network.stages[filter]; !has_state(own) || own.data().outputs.size() != 1 ||
                                                           !readers_of(network, filter).empty() ||
                                                           !is_linear_filter(own, options))
    return false;
  const PortId filtered = add_copy(network, {filter, 0}, input);
  network.stages[filter] = copy_that_reads(network, spatial, filtered);
  return true;
}

/// The one term of a spatial stage, if that has the gain 1 and this kind of weights on both axes, and is not held.
template <class Weights>
std::optional<SpatialOperation::Term> only_term(const Network& network, std::size_t index) {
  const Network::Member& stage = network.stages[index];
  if (!stage.data().spatial_operation || stage.data().hold_period || !stage.links[0]) return std::nullopt;
  const auto terms = stage.data().spatial_operation->terms(network.stages[stage.links[0]->from.stage].shape, 1e-9);
  const bool fits = terms.size() == 1 && terms[0].gain == 1 && terms[0].mix.empty() &&
                    std::holds_alternative<Weights>(terms[0].y) && std::holds_alternative<Weights>(terms[0].x);
  return fits ? std::optional{terms[0]} : std::nullopt;
}

class BlurredSampling final : public SpatialOperation {
 public:
  BlurredSampling(const Shape& shape, const Term& blur)
      : shape_{shape},
        term_{1, Interpolation{shape.height, std::get<Gaussian>(blur.y)},
              Interpolation{shape.width, std::get<Gaussian>(blur.x)}} {}

  Shape shape(const Shape& /*input*/) const override { return shape_; }
  std::vector<Term> terms(const Shape& /*input*/, double /*error*/) const override { return {term_}; }

 private:
  Shape shape_;
  Term term_;
};

bool take_in_blur(Network& network, std::size_t sampling) {
  constexpr double widest = 4;  // A wider blur is quicker on its own coarse grid.
  if (!only_term<SpatialOperation::Interpolation>(network, sampling)) return false;
  Network::Member& stage = network.stages[sampling];
  const std::size_t driver = stage.links[0]->from.stage;
  const auto blur = only_term<SpatialOperation::Gaussian>(network, driver);
  if (!blur || !may_move(network, driver) || std::get<SpatialOperation::Gaussian>(blur->x).sigma > widest ||
      stage.shape.cells() > network.stages[driver].shape.cells())
    return false;
  stage.model.data().spatial_operation = std::make_shared<BlurredSampling>(stage.shape, *blur);
  stage.links[0]->from = network.stages[driver].links[0]->from;
  return true;
}

}  // namespace

bool move_spatial_stages(const Network& given, Network& network, const Options& options) {
  bool has_moved = false;
  for (const Computation& step : computation_order(given, options.coupling))
    if (step.output && may_move(given, step.stage))
      has_moved |= move_upstream(network, step.stage, options) || move_downstream(network, step.stage, options);
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage) has_moved |= take_in_blur(network, stage);
  return has_moved;
}

}  // namespace retinasc

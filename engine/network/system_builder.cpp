// Lowering a network of models to one system.
#include <map>

#include "engine/model/variation.hpp"
#include "engine/network/clocked_source.hpp"
#include "engine/network/coupling_limits.hpp"
#include "engine/network/course.hpp"
#include "engine/network/system.hpp"
#include "engine/symbolic/expr_node.hpp"

namespace retinasc {
namespace {

constexpr Node not_yet = std::numeric_limits<Node>::max();

class SystemBuilder {
 public:
  SystemBuilder(const Network& network, const Options& options, Regime regime)
      : network_{network}, options_{options}, regime_{regime}, lowered_(network.stages.size()) {}

  System build() {
    system_.time = running() ? graph().variable() : Graph::zero;
    for (const Network::Member& stage : network_.stages)
      system_.stages.push_back({std::vector<Node>(stage.data().symbols.size(), not_yet),
                                std::vector<Node>(stage.data().outputs.size(), not_yet)});
    cell_ = graph().variable();
    add_outside_inputs();
    add_variable_parameters();
    add_further_terms();

    // An output behind a register is a variable, so it can be read before its formula is known.
    const std::vector<Computation> order = computation_order(network_, options_.coupling);
    for (const Computation& step : order)
      if (step.output && (running() ? registered() : step.in_loop))
        system_.stages[step.stage].outputs[*step.output] = graph().variable();
    for (const Computation& step : order)
      if (step.output)
        add_output({step.stage, *step.output});
      else if (running())
        add_ticker(step.stage);
    for (std::size_t stage = 0; stage < network_.stages.size(); ++stage) add_states(stage);
    return std::move(system_);
  }

 private:
  bool running() const { return regime_ == Regime::running; }
  bool registered() const { return options_.coupling == Coupling::registered; }
  Graph& graph() { return system_.graph; }
  const ModelData& model(std::size_t stage) const { return network_.stages[stage].data(); }

  void add_outside_inputs() {
    for (std::size_t stage = 0; stage < network_.stages.size(); ++stage)
      for (std::size_t port = 0; port < model(stage).inputs.size(); ++port) {
        if (network_.stages[stage].links[port]) continue;
        const Node variable = graph().variable();
        system_.inputs.push_back({variable, {stage, port}});
        const Network::Outside& outside = network_.stages[stage].outside[port];
        const double factor = regime_ == Regime::dark && outside.off_in_darkness ? 0 : outside.factor;
        system_.stages[stage].symbols[model(stage).inputs[port]] = graph().apply(
            Op::multiply, graph().constant(factor), outside.smooth && running() ? follow_course(variable) : variable);
      }
  }

  Node follow_course(Node start) {
    if (system_.courses.empty()) stretch_ = {graph().variable(), graph().variable()};
    const auto formula = [this](Node node) { return Formula{&graph(), node}; };
    course::Terms<Formula> terms{formula(start)};
    for (std::size_t i = 1; i < terms.size(); ++i) {
      terms[i] = formula(graph().variable());
      further_terms_.push_back({terms[i].node, system_.inputs.back().port});
    }
    const Formula share = (formula(system_.time) - formula(stretch_[0])) * formula(stretch_[1]);
    system_.courses.push_back({system_.inputs.size() - 1, 0, course::value(terms, share).node});
    return system_.courses.back().value;
  }

  void add_further_terms() {
    if (system_.courses.empty()) return;
    for (std::size_t i = 0; i < system_.courses.size(); ++i)
      system_.courses[i].further_terms = system_.inputs.size() + i * (course::term_count - 1);
    system_.inputs.insert(system_.inputs.end(), further_terms_.begin(), further_terms_.end());
    for (const Node variable : stretch_) system_.inputs.push_back({variable, further_terms_[0].port});
  }

  void add_variable_parameters() {
    for (std::size_t stage = 0; stage < network_.stages.size(); ++stage)
      for (std::size_t index = 0; index < model(stage).symbols.size(); ++index) {
        const Symbol& symbol = model(stage).symbols[index];
        if (!symbol.varies() && !symbol.stays_variable) continue;
        const bool is_input = symbol.stays_variable || network_.stages[stage].shape.is_mosaic();
        const Node node =
            is_input ? graph().variable() : graph().constant(parameter_value(network_, {stage, index}, options_.seed));
        if (is_input) system_.inputs.push_back({node, {stage, index}, true});
        (symbol.kind == Symbol::Kind::draw ? stream_keys_[{stage, index}] : system_.stages[stage].symbols[index]) =
            node;
      }
  }

  /// How long a stage's outputs are held, as the stages downstream see them; 0 where they are seen as they change.
  Ticks hold_period(std::size_t stage) const {
    const Ticks step = to_ticks(options_.step);
    const Ticks own = to_ticks(model(stage).hold_period.value_or(options_.step));
    return registered() || own != step ? own : 0;
  }

  void add_output(PortId id) {
    const Definition& output = model(id.stage).outputs[id.port];
    const Ticks period = running() ? hold_period(id.stage) : 0;
    Node value = Graph::zero;
    if (period > 0 && model(id.stage).is_waveform())
      value = feed(clocked_source(network_.stages[id.stage], id.port, period, to_ticks(options_.step)));
    else if (regime_ != Regime::dark || !network_.stages[id.stage].off_in_darkness)
      value = lower(id.stage, output.value);

    Node& node = system_.stages[id.stage].outputs[id.port];
    if (period > 0) {
      if (node == not_yet) node = graph().variable();
      system_.tickers.push_back({period, {{node, value, id.stage, output.name}}, true, registered()});
    } else if (node != not_yet) {
      system_.states.push_back({node, graph().apply(Op::subtract, value, node), id.stage, output.name});
    } else {
      node = value;
    }
  }

  System::State state(std::size_t stage, std::size_t index) {
    const Symbol& symbol = model(stage).symbols[index];
    return {node_of(stage, index),
            lower(stage, *symbol.formula),
            stage,
            symbol.name,
            symbol.range,
            symbol.given ? std::optional{symbol.value} : std::nullopt,
            typical_size(stage, symbol)};
  }

  std::optional<double> typical_size(std::size_t stage, const Symbol& symbol) const {
    return symbol.unit.open() ? std::nullopt : model(stage).typical_size;
  }

  /// Before time 0, a delay's value is a state that comes to rest at its input.
  void add_delay(std::size_t stage, std::size_t index) {
    const Symbol& symbol = model(stage).symbols[index];
    node_of(stage, index);
    System::Delay delay = delays_.at({stage, index});
    delay.input = lower(stage, *symbol.formula);
    system_.delays.push_back(delay);
    if (!running())
      system_.states.push_back({delay.value, graph().apply(Op::subtract, delay.input, delay.value), stage, "out"});
  }

  void add_event(std::size_t stage, std::size_t index) {
    const Model::Event& declared = model(stage).events[index];
    System::Event event{stage, index, lower(stage, declared.condition), graph().variable()};
    if (declared.delay) event.delay = lower(stage, *declared.delay);
    if (declared.priority) event.priority = lower(stage, *declared.priority);
    for (const auto& [state, value] : declared.assignments)
      event.assignments.push_back({lower(stage, state), lower(stage, value)});
    event.stream = random::stream_key(options_.seed, network_.stages[stage].name + '.' + declared.name, 0);
    system_.events.push_back(std::move(event));
  }

  void add_ticker(std::size_t stage) {
    const std::optional<Ticks> period = model(stage).period();
    if (!period) return;
    System::Ticker ticker{*period};
    for (std::size_t index = 0; index < model(stage).symbols.size(); ++index) {
      const Symbol& symbol = model(stage).symbols[index];
      if (model(stage).ticks(symbol)) ticker.updates.push_back(state(stage, index));
      if (symbol.kind == Symbol::Kind::mean)
        ticker.updates.push_back({node_of(stage, index), Graph::zero, stage, "mean"});
    }
    system_.tickers.push_back(std::move(ticker));
  }

  void add_states(std::size_t stage) {
    for (std::size_t index = 0; index < model(stage).symbols.size(); ++index) {
      const Symbol& symbol = model(stage).symbols[index];
      if (symbol.kind == Symbol::Kind::state) {
        node_of(stage, index);
        if (running() || !symbol.start) system_.states.push_back(state(stage, index));
      }
      if (model(stage).delay_of(symbol) > 0) add_delay(stage, index);
      if (!running() && model(stage).ticks(symbol)) {
        System::State& added = system_.states.emplace_back(state(stage, index));
        added.formula = graph().apply(Op::subtract, added.formula, added.variable);
      }
      // A mean is a state that gathers its formula over one period, and that each tick empties.
      if (running() && symbol.kind == Symbol::Kind::mean && model(stage).period()) {
        const Formula gathered{&graph(), lower(stage, *symbol.formula)};
        system_.states.push_back({node_of(stage, index),
                                  (1 / to_seconds(*model(stage).period()) * gathered).node,
                                  stage,
                                  "mean",
                                  {},
                                  {},
                                  typical_size(stage, symbol)});
      }
    }
    for (std::size_t index = 0; running() && index < model(stage).events.size(); ++index) add_event(stage, index);
    for (Node& unused : system_.stages[stage].symbols)
      if (unused == not_yet) unused = Graph::zero;
  }

  Node feed(const std::shared_ptr<const Waveform>& waveform) {
    if (!running()) return graph().constant(waveform->before());
    const System::Feed added{waveform, graph().variable(), graph().variable(), graph().variable()};
    system_.feeds.push_back(added);
    return waveform->sloped() ? line(added.value, added.slope, added.since) : added.value;
  }

  Node line(Node value, Node slope, Node since) {
    const auto formula = [this](Node node) { return Formula{&graph(), node}; };
    return (formula(value) + formula(slope) * (formula(system_.time) - formula(since))).node;
  }

  /// Its input is lowered later, since that may be in a loop with it.
  Node delayed(std::size_t stage, const Symbol& symbol) {
    const double by = model(stage).delay_of(symbol);
    if (by == 0) return lower(stage, *symbol.formula);
    const System::Delay delay{graph().variable(), graph().variable(), graph().variable(), Graph::zero, by, stage};
    delays_[{stage, &symbol - model(stage).symbols.data()}] = delay;
    return running() ? line(delay.value, delay.slope, delay.since) : delay.value;
  }

  Node linked_input(PortId input) {
    const PortId from = network_.stages[input.stage].links[input.port]->from;
    const double factor = network_.output_unit(from).convert(1, network_.input_unit(input));
    return graph().apply(Op::multiply, graph().constant(factor), system_.stages[from.stage].outputs[from.port]);
  }

  Node draw(std::size_t stage, const Symbol& symbol) {
    const PortId place{stage, static_cast<std::size_t>(&symbol - model(stage).symbols.data())};
    const Formula time{&graph(), system_.time};
    const Formula tick = symbol.formula
                             ? Formula{&graph(), lower(stage, *symbol.formula)}
                             : (1 / model(stage).constant(*model(stage).tick_period) * time + 0.5).with(Op::floor);
    const Formula key = symbol.stays_variable ? Formula{&graph(), stream_keys_.at({stage, place.port})}
                                              : time.number(parameter_value(network_, place, options_.seed));
    return key.with(Op::uniform, tick, {&graph(), network_.stages[stage].shape.is_mosaic() ? cell_ : Graph::zero}).node;
  }

  Node new_node(std::size_t stage, const Symbol& symbol) {
    switch (symbol.kind) {
      case Symbol::Kind::input: return linked_input({stage, symbol.port});
      case Symbol::Kind::parameter:
        return symbol.formula ? lower(stage, *symbol.formula) : graph().constant(symbol.value);
      case Symbol::Kind::time: return system_.time;
      case Symbol::Kind::gate: return feed(std::make_shared<Gate>(to_ticks(model(stage).constant(*symbol.formula))));
      case Symbol::Kind::samples: return feed(symbol.waveform);
      case Symbol::Kind::darkness:
        return regime_ == Regime::dark || symbol.formula->node()->op == Op::constant
                   ? lower(stage, *symbol.formula)
                   : system_.dark_values.emplace_back(graph().variable());
      case Symbol::Kind::mean: return running() ? graph().variable() : lower(stage, *symbol.formula);
      case Symbol::Kind::draw: return running() ? draw(stage, symbol) : graph().constant(0.5);
      case Symbol::Kind::jump: return lower(stage, running() ? *symbol.formula : *symbol.resting);
      case Symbol::Kind::discrete_state:
        return model(stage).ticks(symbol) ? graph().variable()
                                          : graph().constant(model(stage).constant(*symbol.formula));
      case Symbol::Kind::delayed: return delayed(stage, symbol);
      case Symbol::Kind::state:
        if (running() || !symbol.start) return graph().variable();
        return symbol.given ? graph().constant(symbol.value) : lower(stage, *symbol.start);
      default: return graph().variable();
    }
  }

  Node node_of(std::size_t stage, std::size_t index) {
    Node& node = system_.stages[stage].symbols[index];
    if (node == not_yet) node = new_node(stage, model(stage).symbols[index]);
    return node;
  }

  Node lower(std::size_t stage, const Expr& expr) { return lower(stage, *expr.node()); }

  Node lower(std::size_t stage, const ExprNode& expr) {
    if (expr.op == Op::constant) return graph().constant(expr.number);
    if (expr.op == Op::variable) return node_of(stage, expr.symbol);
    if (const auto found = lowered_[stage].find(&expr); found != lowered_[stage].end()) return found->second;
    std::array<Node, 3> operands{};
    for (std::size_t i = 0; i < expr.operands.size(); ++i) operands[i] = lower(stage, *expr.operands[i]);
    const Node node = lowered_[stage][&expr] = graph().apply(expr.op, operands[0], operands[1], operands[2]);
    if (expr.op == Op::less && expr.number != 0) system_.comparisons_of_times[node] = expr.number;
    system_.owners.resize(graph().size(), stage);
    return node;
  }

  const Network& network_;
  const Options& options_;
  Regime regime_;
  Node cell_ = Graph::zero;  ///< a cell's place in its mosaic, which only random draws read
  std::vector<std::unordered_map<const ExprNode*, Node>> lowered_;
  std::map<std::pair<std::size_t, std::size_t>, System::Delay> delays_;  ///< by stage and symbol
  std::map<std::pair<std::size_t, std::size_t>, Node> stream_keys_;      ///< of the draws that stay variables
  std::vector<System::Input> further_terms_;
  std::array<Node, 2> stretch_{};  ///< when that of the courses begins, and the reciprocal of its length
  System system_;
};

}  // namespace

double parameter_value(const Network& network, PortId symbol, std::uint64_t seed) {
  const Network::Member& stage = network.stages[symbol.stage];
  const Symbol* first = stage.data().symbols.data();
  const Symbol& own = first[symbol.port];
  if (own.kind != Symbol::Kind::draw) return own.varies() ? cell_values(own, {}, seed)[0] : stage.data().value_of(own);
  const auto is_draw = [](const Symbol& other) { return other.kind == Symbol::Kind::draw; };
  return random::stream_key(seed, stage.name, std::count_if(first, &own, is_draw));
}

System build_system(const Network& network, const Options& options, Regime regime) {
  System system = SystemBuilder{network, options, regime}.build();
  check_coupling(network, system);
  return system;
}

}  // namespace retinasc

#include "engine/model/model_data.hpp"

#include <set>
#include "engine/symbolic/expr_node.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

Expr declare(ModelData& model, Symbol symbol) {
  if (!symbol.name.empty() && find_named(model.symbols, symbol.name) != nullptr)
    throw InputError{model.type + " declares '" + symbol.name + "' twice"};
  Expr expr = variable_expr(model.symbols.size(), symbol.unit);
  model.symbols.push_back(std::move(symbol));
  return expr;
}

Symbol& declared(ModelData& model, const Expr& expr, Symbol::Kind kind, const std::string& role) {
  const ExprNode& node = *expr.node();
  if (node.op != Op::variable || node.symbol >= model.symbols.size() || model.symbols[node.symbol].kind != kind)
    throw InputError{model.type + ": expected one of its " + role};
  return model.symbols[node.symbol];
}

Expr in_unit_of(const std::string& what, const Expr& value, const Unit& unit) {
  try {
    return value.in(unit);
  } catch (const InputError&) {
    throw InputError{what + " must be in " + unit.text() + ", but is in " + value.unit().text()};
  }
}

/// A formula that holds at all times, so it cannot use what exists only at a tick. Nor can it use a draw with an index,
/// unless it is `assigned` by an event.
const Expr& continuous(const ModelData& model, const std::string& what, const Expr& value, bool assigned = false) {
  for (const std::size_t index : symbols_in(value)) {
    const Symbol& symbol = model.symbols[index];
    if (symbol.kind == Symbol::Kind::jump) continuous(model, what, *symbol.formula);
    if (assigned && symbol.kind == Symbol::Kind::draw && symbol.formula) continue;
    if (symbol.kind == Symbol::Kind::mean || symbol.kind == Symbol::Kind::draw)
      throw InputError{what + " uses a random draw or a mean over the period, which only an update can"};
  }
  return value;
}

const Expr& of_parameters(const ModelData& model, const std::string& what, const Expr& value) {
  for (const std::size_t index : symbols_in(value))
    if (model.symbols[index].kind != Symbol::Kind::parameter)
      throw InputError{model.type + ": " + what + " may depend on parameters only"};
  return value;
}

const Symbol& settable(const ModelData& model, std::string_view name) {
  if (const Symbol* symbol = model.parameter(name)) return *symbol;
  throw InputError{model.type + " has no parameter '" + std::string{name} + "'"};
}

/// A symbol with no name, that stands for what the engine makes of `formula`.
Symbol derived(Symbol::Kind kind, const Unit& unit, std::optional<Expr> formula = std::nullopt) {
  Symbol symbol;
  symbol.kind = kind;
  symbol.unit = unit;
  symbol.formula = std::move(formula);
  return symbol;
}

Expr declare_for_update(ModelData& model, Symbol symbol) {
  if (!model.tick_period) throw InputError{model.type + " needs a period before its random draws and means"};
  return declare(model, std::move(symbol));
}

}  // namespace

Model::Model(std::string type, std::string summary, std::string source)
    : data_{std::make_shared<ModelData>(ModelData{std::move(type), std::move(summary), std::move(source)})} {}
Model::Model(const Model& other) = default;
Model::Model(Model&& other) noexcept = default;
Model::~Model() = default;

Model& Model::operator=(Model other) noexcept {
  data_.swap(other.data_);
  return *this;
}

ModelData& Model::data() {
  if (data_.use_count() > 1) data_ = std::make_shared<ModelData>(*data_);
  return *data_;
}

Expr Model::input(const std::string& name, const Unit& unit, const std::string& meaning) {
  Expr expr = declare(data(), {Symbol::Kind::input, name, unit, meaning});
  data().symbols.back().port = data().inputs.size();
  data().inputs.push_back(expr.node()->symbol);
  return expr;
}

void Model::output(const std::string& name, const Expr& value, const std::string& meaning) {
  if (find_named(data().outputs, name) != nullptr) throw InputError{type() + " has two outputs named '" + name + "'"};
  continuous(data(), name, value);
  data().outputs.push_back({name, value.unit().dimensionless() ? value.in({}) : value, meaning});
}

void Model::output_frames(const std::string& name, const Unit& unit, std::shared_ptr<const FrameSource> source) {
  output(name, {0, unit});
  data().duration = source->duration();
  data().frame_source = std::move(source);
}

void Model::output_spatial(const std::string& name, const Expr& input,
                           std::shared_ptr<const SpatialOperation> operation) {
  output(name, input);
  data().spatial_operation = std::move(operation);
}

double Model::value(const Expr& formula) const {
  const double number = data().constant(formula);
  for (const std::size_t index : symbols_in(formula))
    if (const Symbol& symbol = data().symbols[index]; symbol.varies())
      throw InputError{symbol.place, symbol.name + " of " + type() + " cannot vary by cell; give it one number"};
  if (std::isnan(number)) throw InputError{type() + " has a parameter that cannot vary by cell; give it one number"};
  return number;
}

double Model::value_of(std::string_view parameter) const {
  const Symbol& symbol = settable(data(), parameter);
  const double number = data().value_of(symbol);
  if (symbol.kind == Symbol::Kind::setting || std::isnan(number))
    throw InputError{symbol.place, type() + "'s " + symbol.name + " is not a single number"};
  return number;
}

const std::string& Model::text_of(std::string_view setting) const { return settable(data(), setting).text; }

void Model::lowest_output(const Expr& value) { data().lowest_output = value; }

void Model::prefer_unit(const Unit& unit) { data().any_unit = unit; }

Expr Model::parameter(const std::string& name, double fallback, const Unit& unit, const Range& range,
                      const std::string& meaning) {
  return declare(data(), {Symbol::Kind::parameter, name, unit, meaning, range, fallback});
}

void Model::setting(const std::string& name, const std::string& fallback, const std::string& meaning) {
  declare(data(), {.kind = Symbol::Kind::setting, .name = name, .meaning = meaning, .text = fallback});
}

void Model::required_setting(const std::string& name, const std::string& meaning) {
  declare(data(), {.kind = Symbol::Kind::setting, .name = name, .meaning = meaning, .required = true});
}

void Model::keyword(const Expr& parameter, const std::string& word, const Expr& value, const std::string& meaning) {
  Symbol& symbol = declared(data(), parameter, Symbol::Kind::parameter, "parameters");
  symbol.keywords.push_back({word, in_unit_of(symbol.name, value, symbol.unit), meaning});
}

void Model::keyword_from_driver(const Expr& parameter, const std::string& word, const Expr& input,
                                const std::string& meaning) {
  const std::size_t port = declared(data(), input, Symbol::Kind::input, "inputs").port;
  declared(data(), parameter, Symbol::Kind::parameter, "parameters").keywords.push_back({word, {}, meaning, port});
}

void Model::keyword_needs(const std::string& word, const Expr& parameter, const Expr& low, const Expr& high) {
  const Unit& unit = declared(data(), parameter, Symbol::Kind::parameter, "parameters").unit;
  data().keyword_limits.push_back({word, parameter.node()->symbol, low.in(unit), high.in(unit)});
}

Expr Model::state(const std::string& name, const Unit& unit, const std::string& meaning, const Range& range) {
  return declare(data(), {Symbol::Kind::state, name, unit, meaning, range});
}

void Model::rate(const Expr& state, const Expr& value) {
  Symbol& symbol = declared(data(), state, Symbol::Kind::state, "states");
  const std::string what = "d" + symbol.name + "/dt";
  symbol.formula = in_unit_of(what, continuous(data(), what, value), symbol.unit / "s");
}

void Model::start_at(const Expr& state, const Expr& value) {
  Symbol& symbol = declared(data(), state, Symbol::Kind::state, "states");
  const std::string what = "the start of " + symbol.name;
  symbol.start = in_unit_of(what, of_parameters(data(), what, value), symbol.unit);
}

void Model::typical_size(double size) { data().typical_size = Parameter{"typical size", size}.number({}, positive); }

void Model::event(Event event) {
  if (find_named(data().events, event.name) != nullptr)
    throw InputError{type() + " has two events named '" + event.name + "'"};
  const auto checked = [this](const std::string& what, const Expr& value, const Unit& unit) {
    return in_unit_of(what, continuous(data(), what, value), unit);
  };
  event.condition = checked("an event's condition", event.condition, {});
  if (event.delay) event.delay = checked("an event's delay", *event.delay, "s");
  if (event.priority) event.priority = checked("an event's priority", *event.priority, {});
  std::set<std::string> assigned;
  for (auto& [state, value] : event.assignments) {
    const Symbol& symbol = declared(data(), state, Symbol::Kind::state, "continuous states, for an event to assign");
    if (!assigned.insert(symbol.name).second) throw InputError{"an event assigns " + symbol.name + " twice"};
    const std::string what = "the new value of " + symbol.name;
    value = in_unit_of(what, continuous(data(), what, value, true), symbol.unit);
  }
  data().events.push_back(std::move(event));
}

Expr Model::period(double fallback, const std::string& meaning) {
  return *(data().tick_period = parameter("period", fallback, "s", time_span, meaning));
}

Expr Model::discrete_state(const std::string& name, const Unit& unit, const std::string& meaning, const Range& range) {
  if (!data().tick_period) throw InputError{type() + " needs a period before its discrete state '" + name + "'"};
  return declare(data(), {Symbol::Kind::discrete_state, name, unit, meaning, range});
}

void Model::update(const Expr& state, const Expr& value) {
  Symbol& symbol = declared(data(), state, Symbol::Kind::discrete_state, "discrete states");
  symbol.formula = in_unit_of("the update of " + symbol.name, value, symbol.unit);
}

Expr Model::mean_over_period(const Expr& value) {
  return declare_for_update(data(), derived(Symbol::Kind::mean, value.unit(), continuous(data(), "a mean", value)));
}

Expr Model::uniform() { return declare_for_update(data(), {Symbol::Kind::draw}); }

Expr Model::uniform(const Expr& index) {
  return declare(data(), derived(Symbol::Kind::draw, {}, in_unit_of("the index of a draw", index, {})));
}

Expr Model::normal() { return resting_as(make_expr(Op::normal, {uniform()}, {}), 0); }

Expr Model::poisson(const Expr& mean) {
  const Expr count = in_unit_of("a Poisson mean", mean, {});
  return resting_as(make_expr(Op::poisson, {count, uniform()}, {}), count);
}

Expr Model::binomial(const Expr& trials, const Expr& probability) {
  const Expr n = in_unit_of("a number of trials", trials, {});
  const Expr p = in_unit_of("a probability", probability, {});
  return resting_as(make_expr(Op::binomial, {n, p, uniform()}, {}), n * p);
}

Expr Model::resting_as(const Expr& value, const Expr& resting) {
  Symbol jump = derived(Symbol::Kind::jump, value.unit(), value);
  jump.resting = in_unit_of("a resting value", resting, value.unit());
  return declare(data(), std::move(jump));
}

Expr Model::time() { return declare(data(), derived(Symbol::Kind::time, "s")); }

Expr Model::after(const Expr& at) {
  if (std::isnan(data().constant(at))) throw InputError{type() + ": the time of an edge may depend on parameters only"};
  return declare(data(), derived(Symbol::Kind::gate, {}, in_unit_of("the time of an edge", at, "s")));
}

Expr Model::samples(const std::vector<double>& seconds, std::vector<double> values, const Unit& unit, bool linear) {
  if (seconds.empty() || seconds.size() != values.size() || !std::is_sorted(seconds.begin(), seconds.end()))
    throw InputError{type() + ": samples need one value for each time, and times that never decrease"};
  data().duration = std::max(data().duration.value_or(0), seconds.back());
  data().negative_samples += std::count_if(values.begin(), values.end(), [](double value) { return value < 0; });
  Symbol symbol = derived(Symbol::Kind::samples, unit);
  symbol.waveform = std::make_shared<Samples>(seconds, std::move(values), linear);
  return declare(data(), std::move(symbol));
}

Expr Model::delayed(const Expr& value, const Expr& by) {
  Symbol symbol = derived(Symbol::Kind::delayed, value.unit(), continuous(data(), "a delay", value));
  symbol.delay = in_unit_of("the time of a delay", of_parameters(data(), "the time of a delay", by), "s");
  return declare(data(), std::move(symbol));
}

Expr Model::in_darkness(const Expr& value) {
  return declare(data(), derived(Symbol::Kind::darkness, value.unit(), value));
}

void Model::published_range(const Expr& light, const Expr& low, const Expr& high) {
  const std::string what = "a published range";
  declared(data(), light, Symbol::Kind::input, "inputs, for " + what);
  const auto bound = [&](const Expr& value) {
    return in_unit_of(what, of_parameters(data(), what, value), light.unit());
  };
  data().published_ranges.push_back({light, bound(low), bound(high)});
}

void Model::caveat(const std::string& text) { data().caveats.push_back(text); }

Expr Model::define(const std::string& name, const Expr& value) {
  data().definitions.push_back({name, value});
  return value;
}

void Model::set(const Parameters& parameters) { apply_parameters(data(), parameters); }

const std::string& Model::type() const { return data().type; }

}  // namespace retinasc

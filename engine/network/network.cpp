#include "engine/network/network.hpp"

#include "support/text/text.hpp"

namespace retinasc {

namespace {

/// No step of the solver is longer than a delay that it reads.
constexpr double shortest_delay = 1e-6;

}  // namespace

Network::Member::Member(std::string path, Model description, Place declared_at)
    : name{std::move(path)},
      model{std::move(description)},
      place{std::move(declared_at)},
      links(data().inputs.size()),
      any_unit{data().any_unit},
      outside(data().inputs.size()) {
  for (const Symbol& symbol : data().symbols) {
    if (symbol.is_state() && !symbol.formula)
      throw InputError{place, name + " has no equation for its state '" + symbol.name + "'"};
    if (symbol.kind == Symbol::Kind::gate && std::isnan(data().constant(*symbol.formula)))
      throw InputError{place, name + " switches at a time that varies by cell; give that time one number"};
    if (const double by = data().delay_of(symbol); by != 0 && !(by >= shortest_delay))
      throw InputError{place, name + " needs a delay that is one number for all cells, and is 0 or at least 1 us"};
    if (symbol.required && !symbol.given)
      throw InputError{place, name + " needs the parameter '" + symbol.name + "': " + symbol.meaning};
  }
}

std::string Network::input_name(PortId input) const {
  return stages[input.stage].name + '.' + stages[input.stage].data().input(input.port).name;
}

std::string Network::output_name(PortId output) const {
  return stages[output.stage].name + '.' + stages[output.stage].data().outputs[output.port].name;
}

Unit Network::input_unit(PortId input) const {
  const Member& stage = stages[input.stage];
  const Unit& unit = stage.data().input(input.port).unit;
  return stage.any_unit ? unit.closed(*stage.any_unit) : unit;
}

Unit Network::output_unit(PortId output) const {
  const Member& stage = stages[output.stage];
  const Unit& unit = stage.data().outputs[output.port].value.unit();
  return stage.any_unit ? unit.closed(*stage.any_unit) : unit;
}

namespace {

void inherit_parameters(Network& network) {
  for (Network::Member& stage : network.stages)
    for (const Symbol& symbol : stage.data().symbols) {
      const Symbol::Keyword* keyword = find_named(symbol.keywords, symbol.text);
      if (keyword == nullptr || keyword->value) continue;
      const auto& link = stage.links[keyword->input];
      const ModelData* driver = link ? &network.stages[link->from.stage].data() : nullptr;
      const Symbol* same = driver != nullptr ? driver->parameter(symbol.name) : nullptr;
      if (same == nullptr)
        throw InputError{symbol.place, symbol.name + ": " + symbol.text + " is " + keyword->meaning + ", but " +
                                           stage.name + " is not wired to one; give a number"};
      Parameter value{symbol.name, driver->value_of(*same)};
      value.place = symbol.place;
      stage.model.set({value});
    }
}

}  // namespace

Dependencies Network::drivers() const {
  Dependencies found(stages.size());
  for (std::size_t stage = 0; stage < stages.size(); ++stage)
    for (const auto& link : stages[stage].links)
      if (link) found[stage].push_back(link->from.stage);
  return found;
}

Dependencies Network::readers() const {
  Dependencies found(stages.size());
  for (std::size_t stage = stages.size(); stage-- > 0;)
    for (const auto& link : stages[stage].links)
      if (link) found[link->from.stage].push_back(stage);
  return found;
}

void prepare(Network& network) {
  inherit_parameters(network);
  infer_units(network);
  infer_shapes(network);
}

}  // namespace retinasc

#include "engine/network.hpp"

#include <set>

#include "engine/text.hpp"

namespace retinasc {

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
  return stage.data().input(input.port).unit.closed(stage.any_unit.value_or("any"));
}

Unit Network::output_unit(PortId output) const {
  const Member& stage = stages[output.stage];
  return stage.data().outputs[output.port].value.unit().closed(stage.any_unit.value_or("any"));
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

void prepare(Network& network) {
  inherit_parameters(network);
  infer_units(network);
  infer_shapes(network);
  const LightPaths light{network};
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage) {
    Network::Member& member = network.stages[stage];
    member.gives_light = light.from_output(stage);
    for (std::size_t port = 0; port < member.links.size(); ++port)
      member.outside[port].light =
          member.links[port] ? member.data().input(port).name == "light" : light.into_input({stage, port});
  }
}

LightPaths::LightPaths(const Network& network) : network_{network}, readers_(network.stages.size()) {
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port)
      if (const auto& link = network.stages[stage].links[port]) readers_[link->from.stage].push_back({stage, port});
}

bool LightPaths::from_output(std::size_t stage) const {
  return network_.stages[stage].links.empty() && destination(readers_[stage]) != Destination::other;
}

bool LightPaths::into_input(PortId input) const { return destination({input}) != Destination::other; }

LightPaths::Destination LightPaths::destination(std::vector<PortId> inputs) const {
  bool reaches_other = false;
  std::set<std::size_t> passed;
  while (!inputs.empty()) {
    const PortId input = inputs.back();
    inputs.pop_back();
    const Symbol& symbol = network_.stages[input.stage].data().input(input.port);
    if (symbol.name == "light") return Destination::light;
    if (!symbol.unit.open())
      reaches_other = true;
    else if (passed.insert(input.stage).second)
      inputs.insert(inputs.end(), readers_[input.stage].begin(), readers_[input.stage].end());
  }
  return reaches_other ? Destination::other : Destination::none;
}

}  // namespace retinasc

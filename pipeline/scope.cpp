#include "pipeline/scope.hpp"

#include "engine/text.hpp"

namespace retinasc {

void assign(Parameters& parameters, Parameter value) {
  if (Parameter* old = find_named(parameters, value.name))
    *old = std::move(value);
  else
    parameters.push_back(std::move(value));
}

Scope::Scope(const PipelineFile& file, const Parameters& overrides, const std::string& owner)
    : parameters_{file.parameters} {
  for (const Parameter& given : overrides) route(file, given, owner);
}

void Scope::route(const PipelineFile& file, Parameter given, const std::string& owner) {
  constexpr std::string_view section = "parameters.";
  constexpr std::string_view initial = "initial.";
  const bool in_section = given.name.starts_with(section);
  if (in_section) given.name.erase(0, section.size());
  if (given.name.starts_with(initial)) {  // initial: {calcium.ca: 1} on a file is calcium.initial.ca
    given.name.erase(0, initial.size());
    if (given.name.find('.') == std::string::npos)
      throw InputError{given.name_place, owner + " is a file of stages; name its state as MODULE." + given.name};
    given.name.insert(given.name.rfind('.') + 1, initial);
  }

  const std::string head = given.name.substr(0, given.name.find('.'));
  if (head != given.name && !in_section) {
    if (find_named(file.modules, head) == nullptr) {
      std::vector<std::string> names = names_of(file.modules);
      names.emplace_back("parameters");
      if (owner == "the pipeline") names.emplace_back("simulation");
      throw InputError{given.name_place, owner + " has no module '" + head + "'" + suggestion(head, names)};
    }
    for_modules_.push_back(std::move(given));
  } else if (find_named(parameters_, given.name) != nullptr) {
    assign(parameters_, std::move(given));
  } else if (given.name == "period" && !in_section) {
    period_ = std::move(given);
  } else {
    throw InputError{given.name_place,
                     owner + " has no parameter '" + given.name + "'" + suggestion(given.name, names_of(parameters_))};
  }
}

const Parameter& Scope::follow(const Parameter& value) {
  const Parameter* current = &value;
  for (std::size_t hops = 0; current->text.starts_with('$'); ++hops) {
    const std::string name = current->text.substr(1);
    const Parameter* next = find_named(parameters_, name);
    if (next == nullptr)
      throw InputError{current->place, "there is no parameter '" + name + "'" +
                                           (parameters_.empty() ? "; declare it under parameters"
                                                                : suggestion(name, names_of(parameters_)))};
    if (hops > parameters_.size())
      throw InputError{current->place, "the parameter '" + name + "' refers to itself; give it a value"};
    used_.insert(name);
    current = next;
  }
  return *current;
}

std::string Scope::origin(const Parameter& value) { return value.text.starts_with('$') ? follow(value).name : ""; }

Parameter Scope::resolve(const Parameter& value) {
  const Parameter& source = follow(value);
  return {value.name, source.text, value.name_place, source.place};
}

PipelineFile::Module Scope::overridden(PipelineFile::Module module) const {
  const std::string prefix = module.name + '.';
  for (Parameter given : for_modules_) {
    if (!given.name.starts_with(prefix)) continue;
    given.name.erase(0, prefix.size());
    if (given.name == "type")
      module.type = std::move(given);
    else
      assign(module.parameters, std::move(given));
  }
  return module;
}

Parameters Scope::unused() const {
  Parameters unused = parameters_;
  std::erase_if(unused, [this](const Parameter& parameter) { return used_.contains(parameter.name); });
  return unused;
}

}  // namespace retinasc

#include "studies/bode/signal_path.hpp"

#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// The input that `path` names, or null if it is for find_output to judge.
const Interface::Input* input_at(const Interface& file, const std::string& path) {
  const Interface* owner = &file;
  std::size_t begin = 0;
  for (std::size_t dot = 0; (dot = path.find('.', begin)) != std::string::npos; begin = dot + 1) {
    owner = find_named(owner->modules, path.substr(begin, dot - begin));
    if (owner == nullptr) return nullptr;
  }
  const std::string name = path.substr(begin);
  if (const Interface::Input* input = find_named(owner->inputs, name)) return input;
  if (owner->inputs.empty() || find_named(owner->outputs, name) != nullptr) return nullptr;

  std::vector<std::string> ports = names_of(owner->inputs);
  for (const Interface::Output& output : owner->outputs) ports.push_back(output.name);
  throw InputError{(begin == 0 ? "there is" : path.substr(0, begin - 1) + " has") + " no port '" + name + "'" +
                   suggestion(name, ports)};
}

std::vector<PortId> inputs_linked_to(const Network& network, PortId output) {
  std::vector<PortId> inputs;
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port)
      if (const auto& link = network.stages[stage].links[port]; link && link->from == output)
        inputs.push_back({stage, port});
  return inputs;
}

}  // namespace

SignalPath::SignalPath(const PipelineData& pipeline, const std::string& from, const std::string& to) {
  if (const Interface::Input* input = input_at(pipeline.interface, from)) {
    driven = input->ports;
    if (!driven.empty()) unit = pipeline.network.input_unit(driven.front());
  } else {
    const PortId source = find_output(pipeline.interface, from, {});
    driven = inputs_linked_to(pipeline.network, source);
    unit = pipeline.network.output_unit(source);
  }
  output = find_output(pipeline.interface, to, {});
}

bool SignalPath::passes(const Network& network, std::size_t stage) const {
  const Dependencies reads = network.drivers();
  const std::vector<bool> feeding = upstream_of(reads, {stage});
  return upstream_of(reads, {output.stage})[stage] &&
         std::any_of(driven.begin(), driven.end(), [&](PortId input) { return feeding[input.stage]; });
}

std::vector<bool> upstream_of(const Dependencies& reads, std::vector<std::size_t> roots) {
  std::vector<bool> reached(reads.size());
  while (!roots.empty()) {
    const std::size_t vertex = roots.back();
    roots.pop_back();
    if (reached[vertex]) continue;
    reached[vertex] = true;
    roots.insert(roots.end(), reads[vertex].begin(), reads[vertex].end());
  }
  return reached;
}

std::vector<bool> downstream_of(const Dependencies& reads, std::vector<std::size_t> roots) {
  Dependencies readers(reads.size());
  for (std::size_t reader = 0; reader < reads.size(); ++reader)
    for (const std::size_t vertex : reads[reader]) readers[vertex].push_back(reader);
  return upstream_of(readers, std::move(roots));
}

Network cut_to_path(Network network, const SignalPath& path) {
  std::vector<std::size_t> first_stages;
  for (const PortId input : path.driven) {
    network.stages[input.stage].links[input.port].reset();
    first_stages.push_back(input.stage);
  }
  const Dependencies reads = network.drivers();
  const std::vector<bool> moved = downstream_of(reads, first_stages);
  const std::vector<bool> seen = upstream_of(reads, {path.output.stage});
  for (std::size_t stage = 0; stage < reads.size(); ++stage)
    for (auto& link : network.stages[stage].links)
      if (link && !(moved[link->from.stage] && seen[stage])) link.reset();
  return network;
}

Network part_feeding(const Network& network, PortId output) {
  const std::vector<bool> kept = upstream_of(network.drivers(), {output.stage});
  Network part;
  std::vector<std::size_t> new_place(kept.size());
  for (std::size_t stage = 0; stage < kept.size(); ++stage) {
    new_place[stage] = part.stages.size();
    if (kept[stage]) part.stages.push_back(network.stages[stage]);
  }
  for (Network::Member& stage : part.stages)
    for (auto& link : stage.links)
      if (link) link->from.stage = new_place[link->from.stage];
  return part;
}

}  // namespace retinasc

// Units across the connections of a network.
#include <algorithm>
#include <deque>

#include "engine/network/network.hpp"
#include "engine/symbolic/light_units.hpp"

namespace retinasc {
namespace {

struct Connection {
  PortId from;
  PortId to;
};

bool has_open_port(const ModelData& model) {
  return std::ranges::any_of(model.inputs, [&](std::size_t symbol) { return model.symbols[symbol].unit.open(); }) ||
         std::ranges::any_of(model.outputs, [](const Definition& output) { return output.value.unit().open(); });
}

/// Spreads known units to the stages that take theirs from the wiring: downstream first, so that a signal keeps the
/// unit of its origin, and upstream only where that leaves a stage undecided.
class UnitSpread {
 public:
  UnitSpread(Network& network, const std::vector<Connection>& connections)
      : network_{network}, touching_(network.stages.size()), downstream_{connections.begin(), connections.end()} {
    for (const Connection& connection : connections) {
      touching_[connection.from.stage].push_back(connection);
      touching_[connection.to.stage].push_back(connection);
    }
  }

  void run() {
    while (!downstream_.empty() || !upstream_.empty()) {
      const bool forward = !downstream_.empty();
      std::deque<Connection>& queue = forward ? downstream_ : upstream_;
      const Connection connection = queue.front();
      queue.pop_front();
      const Unit sent = network_.output_unit(connection.from);
      const Unit taken = network_.input_unit(connection.to);
      if (taken.open() && !sent.open()) decide(connection.to.stage, sent / taken.closed({}));
      if (sent.open() && !taken.open() && forward) upstream_.push_back(connection);
      if (sent.open() && !taken.open() && !forward) decide(connection.from.stage, taken / sent.closed({}));
    }
  }

  void decide(std::size_t stage, const Unit& unit) {
    network_.stages[stage].any_unit = unit;
    if (!has_open_port(network_.stages[stage].data())) return;
    downstream_.insert(downstream_.end(), touching_[stage].begin(), touching_[stage].end());
  }

 private:
  Network& network_;
  std::vector<std::vector<Connection>> touching_;
  std::deque<Connection> downstream_;
  std::deque<Connection> upstream_;
};

void check_dimensions(const Network& network, const Connection& connection) {
  const Unit sent = network.output_unit(connection.from);
  const Unit taken = network.input_unit(connection.to);
  if (sent.same_dimension(taken)) return;
  const auto described = [](const Unit& unit) { return unit.dimensionless() ? "a plain number" : unit.text(); };
  const std::string problem = network.output_name(connection.from) + " carries " + described(sent) + ", but " +
                              network.input_name(connection.to) + " takes " + described(taken);
  const Network::Member& source = network.stages[connection.from.stage];
  const Place& place = network.stages[connection.to.stage].links[connection.to.port]->place;
  if (measures_light(sent) && taken.same_dimension("1/s"))
    throw InputError{place, problem + "; put a stage between them such as {type: isomerisations, receptor: NAME}"};
  if (!source.data().any_unit_place.file.empty())
    throw InputError{source.data().any_unit_place, problem + "; give this value in " + taken.text()};
  if (source.links.empty() && source.data().outputs[connection.from.port].value.unit().open())
    throw InputError{place, problem + "; give the values of " + source.name + " in " + taken.text() +
                                (taken.dimensionless() ? ", as in '10 1'" : "")};
  throw InputError{place,
                   problem + "; check the ports, or convert with a gain whose factor is in " + (taken / sent).text()};
}

}  // namespace

void infer_units(Network& network) {
  std::vector<Connection> connections;
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage)
    for (std::size_t port = 0; port < network.stages[stage].links.size(); ++port)
      if (const auto& link = network.stages[stage].links[port]) connections.push_back({link->from, {stage, port}});

  UnitSpread spread{network, connections};
  spread.run();
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage) {
    const Network::Member& source = network.stages[stage];
    if (!source.data().labelled_unit || (source.any_unit && !measures_light(*source.any_unit))) continue;
    spread.decide(stage, *source.data().labelled_unit);
    spread.run();
  }
  for (const bool sources_only : {true, false})
    for (std::size_t stage = 0; stage < network.stages.size(); ++stage) {
      if (network.stages[stage].any_unit || (sources_only && !network.stages[stage].links.empty())) continue;
      spread.decide(stage, {});
      spread.run();
    }
  for (const Connection& connection : connections) check_dimensions(network, connection);
  for (Network::Member& stage : network.stages)
    if (const auto take_unit = stage.data().take_unit) take_unit(stage.model.data(), *stage.any_unit, stage.place);
}

}  // namespace retinasc

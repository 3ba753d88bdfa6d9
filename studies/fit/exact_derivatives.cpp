#include "studies/fit/exact_derivatives.hpp"

#include "engine/cell/solver.hpp"
#include "engine/network/sensitivity.hpp"
#include "engine/steady/starting_point.hpp"
#include "engine/symbolic/expr_calculus.hpp"
#include "pipeline/loader/variables.hpp"

namespace retinasc::fitting {
namespace {

/// `count` samples of each port.
Columns samples_of_ports(const Network& network, const Options& options, const std::vector<PortId>& ports,
                         Ticks interval, std::size_t count, const Pipeline::Progress& progress) {
  constexpr std::size_t samples_between_reports = 64;
  StartingPoint start{network, options};
  if (const std::exception_ptr problem = start.find({})) std::rethrow_exception(problem);
  Solver solver{network, options};
  const Solver::Reading reading = solver.reading(ports);
  solver.start(start, {});
  Columns columns(ports.size(), Vector(count));
  for (std::size_t sample = 0; sample < count; ++sample) {
    solver.advance(static_cast<Ticks>(sample) * interval);
    solver.read(reading);
    for (std::size_t i = 0; i < ports.size(); ++i) columns[i][sample] = solver.value(reading.nodes[i]);
    if (progress && sample % samples_between_reports == 0)
      progress(static_cast<double>(sample) / static_cast<double>(count));
  }
  return columns;
}

Sensitivities::Direction direction_of(const PipelineVariables& variables, std::size_t variable, double slope) {
  const auto number = [&variables](std::size_t i) { return variables.numbers()[i]; };
  Sensitivities::Direction direction;
  for (const PipelineVariables::Use& use : variables.uses()) {
    const std::map<std::size_t, Expr> partials = partial_derivatives(use.formula);
    if (const auto partial = partials.find(variable); partial != partials.end())
      direction.push_back({use.symbol, slope * evaluate(partial->second, number)});
  }
  return direction;
}

}  // namespace

ExactDerivatives::ExactDerivatives(const Pipeline& pipeline, const std::vector<Unknown>& unknowns,
                                   std::vector<std::string> ports)
    : pipeline_{pipeline}, unknowns_{unknowns}, ports_{std::move(ports)}, is_value_(unknowns.size()) {
  if (unknowns.empty() || pipeline.data().needs_clock()) return;
  try {
    PipelineVariables variables{pipeline.data(), values_at(unknowns, Vector(unknowns.size()))};
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
      const double nearby = unknowns[i].box().high > 0 ? 1e-3 : -1e-3;
      variables.confirm(i, {unknowns[i].path(), unknowns[i].value(nearby)});
      is_value_[i] = variables.role(i) == ParameterRole::value;
    }
  } catch (const InputError&) {
    // An unknown is the exponent of a quantity with a unit.
  }
}

std::vector<Columns> ExactDerivatives::at(const Vector& point, double interval, std::size_t count,
                                          const Pipeline::Progress& progress) const {
  std::vector<Columns> derivatives(point.size());
  if (std::ranges::count(is_value_, true) == 0) return derivatives;
  // The other unknowns may have changed the structure since the last point.
  const PipelineVariables variables{pipeline_.data(), values_at(unknowns_, point)};
  const PipelineData& pipeline = variables.pipeline();
  std::vector<PortId> outputs;
  for (const std::string& port : ports_) outputs.push_back(find_output(pipeline.interface, port, {}));
  Sensitivities sensitivities{pipeline.network, outputs};

  Network extended = pipeline.network;
  std::vector<PortId> ports;
  std::vector<Vector*> places;
  for (std::size_t i = 0; i < point.size(); ++i) {
    const Sensitivities::Direction direction = direction_of(variables, i, unknowns_[i].slope(point[i]));
    if (!is_value_[i] || !sensitivities.is_exact(direction)) continue;
    const auto twins = sensitivities.add(direction, extended);
    derivatives[i].assign(twins.size(), Vector(count));
    for (std::size_t output = 0; output < twins.size(); ++output) {
      if (!twins[output]) continue;
      ports.push_back(*twins[output]);
      places.push_back(&derivatives[i][output]);
    }
  }
  if (ports.empty()) return derivatives;
  Columns found = samples_of_ports(extended, pipeline.options, ports, to_ticks(interval), count, progress);
  for (std::size_t i = 0; i < found.size(); ++i) *places[i] = std::move(found[i]);
  return derivatives;
}

}  // namespace retinasc::fitting

#include "engine/numerics/ode_system.hpp"

namespace retinasc {
namespace {

/// The entries once for each lane, with places in the values for their nodes.
std::vector<Partial> partials_in_lanes(const std::vector<Partial>& entries, std::size_t lanes) {
  std::vector<Partial> copies;
  copies.reserve(entries.size() * lanes);
  for (const auto& [row, column, node] : entries)
    for (std::size_t lane = 0; lane < lanes; ++lane)
      copies.push_back({row * lanes + lane, column * lanes + lane, static_cast<Node>(node * lanes + lane)});
  return copies;
}

}  // namespace

OdeSystem::OdeSystem(System& system, const std::vector<std::size_t>& members, std::size_t lanes)
    : lanes_{lanes}, drift_(members.size() * lanes) {
  for (const std::size_t member : members) {
    states_.push_back(system.states[member]);
    variables_.push_back(states_.back().variable);
    rates_.push_back(states_.back().formula);
  }
  jacobian_ = differentiate(system.graph, rates_, variables_);
  if (!system.graph.is_constant(system.time)) time_partials_ = differentiate(system.graph, rates_, {&system.time, 1});
  std::vector<Node> partials;
  for (const auto* entries : {&jacobian_, &time_partials_})
    for (const Partial& entry : *entries) partials.push_back(entry.node);
  rate_tape_ = {system.graph, rates_, lanes};
  jacobian_tape_ = {system.graph, partials, lanes};
  lu_ = {states_.size(), jacobian_, lanes};

  variables_ = places_in_lanes(variables_, lanes);
  rate_places_ = places_in_lanes(rates_, lanes);
  jacobian_ = partials_in_lanes(jacobian_, lanes);
  time_partials_ = partials_in_lanes(time_partials_, lanes);
  slopes_.resize(jacobian_.size());
}

void OdeSystem::add_term_sizes(System& system) {
  std::vector<Node> changing{system.time};
  for (const System::State& state : states_) changing.push_back(state.variable);
  const std::vector<Node> sizes = sizes_of_terms(system.graph, rates_, changing);
  term_size_tape_ = {system.graph, sizes, lanes_};
  term_sizes_ = places_in_lanes(sizes, lanes_);
}

Vector OdeSystem::term_sizes(double* values) {
  term_size_tape_.run_often(values);
  Vector sizes;
  for (const Node node : term_sizes_) sizes.push_back(values[node]);
  return sizes;
}

void OdeSystem::linearise(const Vector& x, double* values) {
  store(x, values);
  jacobian_tape_.run_often(values);
  // sqrt has no finite slope at 0. Any slope will do at a single point, as the error of the step is checked.
  const auto finite = [values](const Partial& entry) {
    return std::isfinite(values[entry.node]) ? values[entry.node] : 0;
  };
  std::transform(jacobian_.begin(), jacobian_.end(), slopes_.begin(), finite);
  for (const Partial& entry : time_partials_) drift_[entry.row] = finite(entry);
}

// Power iteration on the magnitudes of the entries, whose largest eigenvalue bounds those of the Jacobian. The first
// rounds only bring the states' different units into proportion.
double OdeSystem::fastest_rate() const {
  if (jacobian_.empty()) return 0;
  constexpr int settling_rounds = 4;
  constexpr int measured_rounds = 4;
  Vector direction(size(), 1);
  Vector image(size());
  double growth = 1;
  for (int round = 0; round < settling_rounds + measured_rounds; ++round) {
    std::fill(image.begin(), image.end(), 0);
    for (std::size_t k = 0; k < jacobian_.size(); ++k)
      image[jacobian_[k].row] += std::abs(slopes_[k]) * direction[jacobian_[k].column];
    const double length = *std::max_element(image.begin(), image.end());
    if (length == 0) return 0;
    for (std::size_t i = 0; i < size(); ++i) direction[i] = image[i] / length;
    if (round >= settling_rounds) growth *= length;
  }
  return std::pow(growth, 1.0 / measured_rounds);
}

std::vector<std::vector<std::size_t>> state_dependencies(const System& system) {
  std::unordered_map<Node, std::size_t> state_of;
  for (std::size_t i = 0; i < system.states.size(); ++i) state_of[system.states[i].variable] = i;
  std::vector<std::vector<std::size_t>> reads(system.states.size());
  for (std::size_t i = 0; i < system.states.size(); ++i)
    for (const Node variable : system.graph.variables_of({&system.states[i].formula, 1}))
      if (const auto found = state_of.find(variable); found != state_of.end()) reads[i].push_back(found->second);
  return reads;
}

}  // namespace retinasc

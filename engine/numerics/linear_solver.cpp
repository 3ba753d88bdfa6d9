#include "engine/numerics/linear_solver.hpp"

#include <algorithm>

namespace retinasc {
namespace {

/// By then the loops have taken about as long as it takes to write them out.
constexpr std::size_t factorings_before_writing = 100;

}  // namespace

LinearSolver::LinearSolver(std::size_t size, std::span<const Partial> jacobian, std::size_t lanes)
    : lu_{size, jacobian}, size_{size}, entries_{jacobian.size()}, lanes_{lanes} {}

void LinearSolver::write_out() {
  Graph graph;
  WrittenOut& written = written_.emplace(WrittenOut{});
  const auto variables = [&](std::size_t count, std::size_t& first_place) {
    first_place = graph.size() * lanes_;
    std::vector<Formula> some;
    while (some.size() < count) some.push_back({&graph, graph.variable()});
    return some;
  };
  const auto tape_of = [&](const std::vector<Formula>& results, std::vector<Node>& places) {
    std::vector<Node> nodes(results.size());
    std::ranges::transform(results, nodes.begin(), &Formula::node);
    places = places_in_lanes(nodes, lanes_);
    return Tape{graph, nodes, lanes_};
  };
  const Formula shift = variables(1, written.first_shift)[0];
  const std::vector<Formula> slopes = variables(entries_, written.first_slope);
  const std::vector<Formula> kept_factors = variables(lu_.stored(), written.first_factor);
  std::vector<Formula> b = variables(size_, written.first_of_b);

  lu_.solve(kept_factors, b);
  written.solve = tape_of(b, written.solution);
  std::vector<Formula> factors;
  lu_.factor(
      shift, [&slopes](std::size_t k) { return slopes[k]; }, factors);
  written.factor = tape_of(factors, written.factors);
  written.values = copied_to_lanes(graph.blank_values(), lanes_);
}

void LinearSolver::factor(double shift, const std::vector<double>& slopes) {
  if (!written_ &&
      (lanes_ > 1 || (++factorings_ == factorings_before_writing && lu_.products() <= most_written_products)))
    write_out();
  if (!written_) {
    lu_.factor(
        shift, [&slopes](std::size_t k) { return slopes[k]; }, factors_);
    return;
  }
  double* values = written_->values.data();
  std::fill_n(values + written_->first_shift, lanes_, shift);
  std::ranges::copy(slopes, values + written_->first_slope);
  written_->factor.run_often(values);
  std::ranges::transform(written_->factors, values + written_->first_factor,
                         [values](Node place) { return values[place]; });
}

void LinearSolver::solve(std::vector<double>& b) {
  if (!written_) return lu_.solve(factors_, b);
  double* values = written_->values.data();
  std::ranges::copy(b, values + written_->first_of_b);
  written_->solve.run_often(values);
  std::ranges::transform(written_->solution, b.begin(), [values](Node place) { return values[place]; });
}

}  // namespace retinasc

#pragma once

#include "engine/network/system.hpp"
#include "engine/numerics/linear_solver.hpp"

namespace retinasc {

using Vector = std::vector<double>;

/// Some of a system's states as dx/dt = f(x, t), ready to evaluate with its exact Jacobian.
///
/// `values` is the array of all the system's nodes. It supplies whatever else f depends on.
///
/// With several `lanes`, it stands for as many cells with the same equations. Each state, and each entry of the
/// Jacobian, is then there once for each lane, side by side.
class OdeSystem {
 public:
  /// Adds the Jacobian to the system's graph.
  OdeSystem(System& system, const std::vector<std::size_t>& members, std::size_t lanes = 1);

  /// Makes `term_sizes` work. It adds their formulas to the system's graph.
  void add_term_sizes(System& system);

  /// The sizes of the terms of each rate, at the point of the last `linearise`; see sizes_of_terms.
  Vector term_sizes(double* values);

  std::size_t size() const { return variables_.size(); }
  std::size_t lanes() const { return lanes_; }
  const System::State& state(std::size_t index) const { return states_[lanes_ == 1 ? index : index / tape_lanes]; }
  /// One for each state, whatever the lanes.
  const std::vector<Node>& rates() const { return rates_; }
  const std::vector<Partial>& jacobian() const { return jacobian_; }
  /// The Jacobian's entries at the point of the last `linearise`.
  const Vector& slopes() const { return slopes_; }
  /// df/dt at that point.
  const Vector& drift() const { return drift_; }

  void store(const Vector& x, double* values) const {
    for_each_place(variables_, [&](std::size_t i, std::size_t place) { values[place] = x[i]; });
  }

  void load(Vector& x, const double* values) const {
    for_each_place(variables_, [&](std::size_t i, std::size_t place) { x[i] = values[place]; });
  }

  void evaluate(const Vector& x, Vector& f, double* values) {
    store(x, values);
    rate_tape_.run_often(values);
    for_each_place(rate_places_, [&](std::size_t i, std::size_t place) { f[i] = values[place]; });
  }

  void linearise(const Vector& x, double* values);
  /// Prepares `solve` for the matrix shift I - J.
  void factor(double shift) { lu_.factor(shift, slopes_); }
  void solve(Vector& b) { lu_.solve(b); }

  /// An estimate of the largest magnitude among the Jacobian's eigenvalues.
  double fastest_rate() const;

 private:
  /// The lanes of a node are neighbours, so they can be copied as vectors.
  template <class Copy>
  void for_each_place(const std::vector<Node>& places, Copy copy) const {
    if (lanes_ == 1) {
      for (std::size_t i = 0; i < places.size(); ++i) copy(i, places[i]);
      return;
    }
    for (std::size_t i = 0; i < places.size(); i += tape_lanes) {
      const std::size_t first = places[i];
      for (std::size_t lane = 0; lane < tape_lanes; ++lane) copy(i + lane, first + lane);
    }
  }

  std::vector<System::State> states_;
  std::size_t lanes_;
  std::vector<Node> rates_;
  // These hold places in the values.
  std::vector<Node> variables_;
  std::vector<Node> rate_places_;
  std::vector<Partial> jacobian_;
  std::vector<Partial> time_partials_;
  std::vector<Node> term_sizes_;

  Tape rate_tape_;
  Tape jacobian_tape_;
  Tape term_size_tape_;
  LinearSolver lu_;
  Vector slopes_;
  Vector drift_;
};

/// For each of a system's states, those that its rate reads.
std::vector<std::vector<std::size_t>> state_dependencies(const System& system);

}  // namespace retinasc

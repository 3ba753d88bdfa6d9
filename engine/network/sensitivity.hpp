#pragma once

#include <map>

#include "engine/network/network.hpp"
#include "support/components.hpp"

namespace retinasc {

/// Forward sensitivities, as further equations of a network of single cells.
///
/// Each symbol that a change of the parameters moves gets a twin of its own kind, which holds its derivative: a state
/// gets a state, a delay a delay, and a value in darkness another. So the steady start and the run of the larger
/// network give the exact derivatives of both, and no solver needs to know of them.
class Sensitivities {
 public:
  /// How fast a parameter, or an initial value that was given, changes along a direction.
  struct Seed {
    PortId symbol;
    double slope = 1;
  };
  using Direction = std::vector<Seed>;

  /// For the derivatives of `outputs`.
  Sensitivities(Network network, std::vector<PortId> outputs);

  /// False if the outputs depend on a mosaic, an outside input, an event or noise, or if the direction moves the time
  /// of a jump. It must not move a period or the length of a delay either; see ParameterRole.
  bool is_exact(const Direction& direction) const;

  /// Adds the equations of such a direction to a network that began as a copy of this one.
  /// Returns the derivative of each output, or nothing where that is 0.
  std::vector<std::optional<PortId>> add(const Direction& direction, Network& extended);

 private:
  /// By the place of a symbol or an output, that of its twin.
  using Twins = std::map<std::size_t, std::size_t>;

  // The vertices are each stage's symbols, and then its outputs.
  std::size_t symbol_vertex(std::size_t stage, std::size_t index) const { return first_[stage] + index; }
  std::size_t output_vertex(PortId output) const;
  std::vector<Expr> formulas_of(std::size_t stage, std::size_t place) const;
  std::vector<bool> moved_by(const Direction& direction) const;
  bool is_smooth(std::size_t stage, std::size_t place, const std::vector<bool>& moved) const;
  Expr derivative_of(const Expr& formula, const Twins& twins);
  Twins add_to_stage(std::size_t stage, const std::vector<bool>& moved, const Direction& direction, ModelData& model);

  Network network_;
  std::vector<PortId> outputs_;
  std::vector<std::size_t> first_;  ///< by stage, and then the number of vertices
  Dependencies readers_;
  std::vector<bool> needed_;  ///< by the outputs
  std::map<const ExprNode*, std::map<std::size_t, Expr>> partials_;
};

}  // namespace retinasc

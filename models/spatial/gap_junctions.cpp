#include <retinasc/models/models.hpp>

#include "models/spatial/fixed_terms.hpp"

namespace retinasc::models {

Model gap_junctions(const Parameters& parameters) {
  Model m{
      "gap_junctions",
      "The flow into each cell from its four neighbours: a conductance times the sum of their differences from it."};
  const Expr in = m.input("in", "any", "the state that they couple, such as a potential");
  const Unit given = unit_given(parameters, "conductance");
  const Expr conductance = m.parameter("conductance", 100, given.dimensionless() ? "1/s" : given, non_negative,
                                       "of each junction; in 1/s the flow is a rate of change, and in nS a current");
  m.set(parameters);
  // A mirrored edge is one with no junction, so nothing leaks there.
  const SpatialOperation::Taps itself;
  const SpatialOperation::Taps differences{-1, {1, -2, 1}};
  const double gain = m.value(conductance);
  m.output_spatial("out", 0 * conductance * in,
                   std::make_shared<FixedTerms>(
                       std::vector<SpatialOperation::Term>{{gain, differences, itself}, {gain, itself, differences}}));
  return m;
}

}  // namespace retinasc::models

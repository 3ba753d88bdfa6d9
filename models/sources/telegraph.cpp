#include <retinasc/models/models.hpp>

#include "models/rod_parameters.hpp"

namespace retinasc::models {

Model telegraph() {
  Model m{"telegraph", "Light that switches between two levels at random, as hmm_observer expects. It starts low."};
  m.prefer_unit("1/s");
  const Expr low = m.parameter("low", 0, "any", non_negative, "the light in state 0");
  const Expr high = m.parameter("high", 1, "any", non_negative, "the light in state 1");
  const Expr T01 = declare_T01(m);
  const Expr T10 = declare_T10(m);
  m.period(1e-3, "time between chances to switch");
  const Expr lit = m.discrete_state("lit", "1", "the state, 0 or 1", within(0, 1));
  m.update(lit, m.resting_as(m.uniform() < select(lit, 1 - T10, T01), 0));
  m.lowest_output(min(low, high));
  m.output("out", low + (high - low) * lit);
  m.output("lit", lit, "the state, 0 or 1");
  return m;
}

}  // namespace retinasc::models

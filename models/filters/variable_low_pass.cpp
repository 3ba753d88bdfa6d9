#include <retinasc/models/models.hpp>

namespace retinasc::models {

Model variable_low_pass() {
  Model m{"variable_low_pass", "A first-order filter whose time constant is scaled by a second input."};
  const Expr in = m.input("in", "any");
  const Expr factor = m.input("factor", "1", "multiplies the time constant, and must stay above 0");
  const Expr tau = m.parameter("tau", 0.1, "s", positive, "time constant at a factor of 1");
  const Expr level = m.state("level", "any", "the input's recent mean");
  m.rate(level, (in - level) / (factor * tau));
  m.output("out", level);
  return m;
}

}  // namespace retinasc::models

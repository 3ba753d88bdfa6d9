#include <retinasc/models/models.hpp>

#include "models/rod_parameters.hpp"

namespace retinasc::models {

Model pde() {
  Model m{"pde", "Phosphodiesterase: switched on by R*, it hydrolyses cGMP.", from_houillon2010("eqs. 2 and 3")};
  const Expr rhodopsin = m.input("rhodopsin", "1", "R* molecules");
  const Expr v_RP = m.parameter("v_RP", 220, "1/s", non_negative, "PDE* made per R*");
  const Expr k_PDE = m.parameter("k_PDE", 0.625, "1/s", positive, "rate of PDE* shut-off");
  const Expr beta_dark = declare_beta_dark(m);
  const Expr beta_sub = m.parameter("beta_sub", 1.8e-4, "1/s", non_negative, "rate of cGMP hydrolysis per PDE*");
  const Expr active = m.state("active", "1", "light-activated PDE* subunits", non_negative);
  m.rate(active, v_RP * rhodopsin - k_PDE * active);
  m.output("active", active, "light-activated PDE* subunits");
  m.output("beta", beta_dark + beta_sub * active, "rate of cGMP hydrolysis");
  return m;
}

}  // namespace retinasc::models

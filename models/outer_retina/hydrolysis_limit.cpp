#include <retinasc/models/models.hpp>

#include "models/outer_retina/citations.hpp"

namespace retinasc::models {

Model hydrolysis_limit() {
  Model m = van_hateren2007_stage("hydrolysis_limit", "The saturation of cGMP's hydrolysis in bright light.");
  const Expr b = m.input("in", "1/s", "rate of hydrolysis, were there no limit");
  const Expr bmax = m.parameter("bmax", 4000, "1/s", positive, "the highest rate of hydrolysis");
  m.output("beta", b / (1 + b / bmax), "rate of cGMP hydrolysis");
  return m;
}

}  // namespace retinasc::models

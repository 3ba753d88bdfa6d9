#include <retinasc/models/models.hpp>

#include "models/outer_retina/citations.hpp"

namespace retinasc::models {

Model cone_synapse() {
  Model m = van_hateren2005_stage(
      "cone_synapse", "A cone's release of transmitter, which follows its voltage less the horizontal cell's.");
  const Expr Vis = m.input("cone", "mV", "the cone's voltage, Vis");
  const Expr Vh = m.input("horizontal", "mV", "the horizontal cell's voltage, Vh");
  const Expr gt = m.parameter("gt", 125, "mV", positive, "the greatest release");
  const Expr Vk = m.parameter("Vk", -10, "mV", unbounded, "the difference of voltages that gives half of it");
  const Expr Vn = m.parameter("Vn", 3, "mV", positive, "the difference that changes a small release by a factor e");
  const Expr VI = m.parameter("VI", 20, "mV", positive, "the cone's voltage at which aI is 1");
  const Expr mu = m.parameter("mu", 0.7, "1", non_negative, "how steeply aI grows with that voltage");
  const Expr ta = m.parameter("ta", 0.25, "s", positive, "time constant of aI");
  const Expr t1 = m.parameter("t1", 4e-3, "s", positive, "time constant of release");
  m.typical_size(1);
  const Expr Va = m.state("Va", "mV", "the cone's recent voltage", non_negative);
  const Expr V1 = m.state("V1", "mV", "release, as the voltage that it would hold");
  const Expr aI = m.define("aI", pow(Va / VI, mu));
  m.rate(Va, (Vis - Va) / ta);
  m.rate(V1, (gt / aI / (1 + exp(-(Vis - Vh - Vk) / Vn)) - V1) / t1);
  m.output("release", V1, "as the voltage that it would hold");
  m.output("aI", aI, "divides the loop's gain and lengthens its time constants; it falls in light");
  return m;
}

}  // namespace retinasc::models

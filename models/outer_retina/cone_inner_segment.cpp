#include <retinasc/models/models.hpp>

#include "models/outer_retina/citations.hpp"

namespace retinasc::models {

Model cone_inner_segment() {
  Model m = van_hateren2005_stage("cone_inner_segment",
                                  "A cone's voltage, across a conductance that slowly follows that voltage.");
  const Expr X = m.input("X", "uM", "cGMP on the paper's scale, to which the photocurrent is proportional");
  const Expr tm = m.parameter("tm", 4e-3, "s", positive, "time constant of the membrane");
  const Expr gamma = m.parameter("gamma", 0.7, "1", non_negative, "how steeply the conductance grows with voltage");
  const Expr ais = m.parameter("ais", 0.07, "1", positive, "the conductance at 1 mV, in uM/mV");
  const Expr tis = m.parameter("tis", 90e-3, "s", positive, "time constant of the conductance");
  m.typical_size(1);
  const Expr Vis = m.state("Vis", "mV", "voltage, above that with all channels closed", non_negative);
  const Expr gi = m.state("gi", "uM/mV", "conductance of the inner segment", non_negative);
  m.rate(Vis, (X / gi - Vis) / tm);
  m.rate(gi, (ais * pow(Vis / Expr{1, "mV"}, gamma) * Expr{1, "uM/mV"} - gi) / tis);
  m.output("voltage", Vis, "Vis, above the voltage with all channels closed; it falls in light");
  return m;
}

}  // namespace retinasc::models

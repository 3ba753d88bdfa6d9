// The two nonlinear stages of Virtual Retina. All its others are linear filters.
#include <retinasc/models/models.hpp>

namespace retinasc::models {
namespace {

Model from_virtual_retina(const std::string& type, const std::string& summary) {
  Model m{type, summary, "Wohrer and Kornprobst (2009), J. Comput. Neurosci. 26:219"};
  m.caveat(
      "Its equations and values are those of the program jahuth/virtualretina, and were not checked against the "
      "paper.");
  return m;
}

}  // namespace

Model shunted_bipolar() {
  Model m = from_virtual_retina(
      "shunted_bipolar", "A bipolar cell whose leak grows with a shunt, which lowers its gain and makes it quicker.");
  const Expr in = m.input("in", "1", "the current from the outer layer");
  const Expr shunt = m.input("shunt", "1/s", "the leak that amacrine cells add");
  const Expr gain = m.parameter("gain", 150, "1/s", unbounded, "of that current");
  const Expr g0 = m.parameter("g0", 5, "1/s", positive, "the leak at rest");
  const Expr lA = m.parameter("lA", 100, "1/s", non_negative, "the strength of the feedback");
  const Expr V = m.state("V", "1", "the potential");
  m.typical_size(1);
  m.rate(V, gain * in - (g0 + shunt) * V);
  m.output("out", V, "the potential");
  m.output("feedback", lA * V * V, "what amacrine cells pool into the shunt");
  return m;
}

Model ganglion_rectifier() {
  Model m = from_virtual_retina("ganglion_rectifier",
                                "The synapse onto a ganglion cell: linear for excitation, and never negative.");
  const Expr in = m.input("in", "1", "the bipolar signal");
  const Expr sign = m.parameter("sign", 1, "1", within(-1, 1), "1 for an ON cell, and -1 for an OFF cell");
  const Expr lG = m.parameter("lG", 100, "1/s", non_negative, "the gain");
  const Expr i0 = m.parameter("i0", 80, "1/s", positive, "the drive at rest");
  const Expr u = m.define("u", lG * sign * in);
  m.output("drive", select(u > 0, i0 + u, i0 * i0 / (i0 - u)), "for an integrate_and_fire");
  return m;
}

}  // namespace retinasc::models

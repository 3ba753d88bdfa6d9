// The parts of Torre et al.'s (1990) outer segment that `cgmp` and `cyclase` do not already give.
#include <retinasc/models/models.hpp>

#include "models/outer_retina/citations.hpp"

namespace retinasc::models {
namespace {

Model torre_stage(const char* type, const char* summary) {
  Model m = kamiyama2009_stage(type, summary, "the outer segment, after Torre et al. (1990)");
  m.typical_size(1);
  return m;
}

}  // namespace

Model torre_rhodopsin() {
  Model m = torre_stage("torre_rhodopsin", "Active rhodopsin whose shut-off is not quite final.");
  m.caveat("Its light is not calibrated: in salamander_rod, a flash of 0.02 \"photons\" gives 1.6 mV.");
  const Expr light = m.input("light", "1/s", "on the model's own scale, which is not R*/s");
  const Expr k_off = m.parameter("k_off", 50, "1/s", positive, "rate of shut-off");
  const Expr k_back = m.parameter("k_back", 3e-4, "1/s", non_negative, "rate at which shut-off is undone");
  const Expr k_decay = m.parameter("k_decay", 0.03, "1/s", positive, "rate at which it becomes final");
  const Expr Rh = m.state("Rh", "1", "active rhodopsin", non_negative);
  const Expr Rhi = m.state("Rhi", "1", "inactive rhodopsin", non_negative);
  m.rate(Rh, light - k_off * Rh + k_back * Rhi);
  m.rate(Rhi, k_off * Rh - (k_back + k_decay) * Rhi);
  m.output("active", Rh, "active rhodopsin");
  return m;
}

Model torre_pde() {
  Model m = torre_stage("torre_pde", "Transducin and the PDE that it switches on, each from a finite pool.");
  const Expr Rh = m.input("rhodopsin", "1", "active rhodopsin");
  const Expr Tr_on = m.parameter("Tr_on", 0.5, "1/s", non_negative, "activation of transducin, per active rhodopsin");
  const Expr Tr_off = m.parameter("Tr_off", 2.5, "1/s", positive, "rate of its shut-off");
  const Expr Tr_total = m.parameter("Tr_total", 1000, "uM", positive, "all transducin");
  const Expr PDE_on = m.parameter("PDE_on", 0.2, "1/(uM s)", non_negative, "activation of PDE by transducin");
  const Expr PDE_off = m.parameter("PDE_off", 5, "1/s", positive, "rate of its shut-off");
  const Expr PDE_total = m.parameter("PDE_total", 100, "uM", positive, "all PDE");
  const Expr beta_dark = m.parameter("beta_dark", 0.4, "1/s", non_negative, "rate of cGMP hydrolysis in darkness");
  const Expr beta_sub = m.parameter("beta_sub", 1, "1/(uM s)", non_negative, "rate of hydrolysis by active PDE");
  const Expr Tr = m.state("Tr", "uM", "active transducin", non_negative);
  const Expr PDE = m.state("PDE", "uM", "active PDE", non_negative);
  const Expr binding = m.define("binding", PDE_on * Tr * (PDE_total - PDE) - PDE_off * PDE);
  m.rate(Tr, Tr_on * Rh * (Tr_total - Tr) - Tr_off * Tr - binding);
  m.rate(PDE, binding);
  m.output("beta", beta_dark + beta_sub * PDE, "rate of cGMP hydrolysis");
  return m;
}

Model torre_channels() {
  Model m = torre_stage("torre_channels", "The current through cGMP-gated channels that can all be open.");
  const Expr G = m.input("cgmp", "uM", "free cGMP");
  const Expr Jmax = m.parameter("Jmax", 5040, "pA", positive, "size of the current with all channels open");
  const Expr K = m.parameter("K", 10, "uM", positive, "cGMP that opens half of them");
  m.output("current", -Jmax * pow(G, 3) / (pow(G, 3) + pow(K, 3)), "-J, negative as it flows inward");
  return m;
}

Model torre_calcium() {
  Model m = torre_stage("torre_calcium", "Free calcium in the outer segment, with a buffer.");
  const Expr current = m.input("current", "pA", "-J, the channels' current");
  const Expr influx = m.parameter("influx", 0.25, "uM/(s pA)", non_negative, "calcium that the current brings in");
  const Expr kappa = m.parameter("kappa", 50, "1/s", positive, "rate of calcium extrusion");
  const Expr Ca_min = m.parameter("Ca_min", 0.1, "uM", non_negative, "calcium with all channels closed");
  const Expr k_on = m.parameter("k_on", 0.2, "1/(uM s)", non_negative, "on-rate of the buffer");
  const Expr k_off = m.parameter("k_off", 0.8, "1/s", positive, "its off-rate");
  const Expr buffer = m.parameter("buffer", 500, "uM", non_negative, "all the buffer");
  const Expr Ca = m.state("Ca", "uM", "free calcium", non_negative);
  const Expr Cab = m.state("Cab", "uM", "calcium on the buffer", non_negative);
  const Expr binding = m.define("binding", k_on * (buffer - Cab) * Ca - k_off * Cab);
  m.rate(Ca, -influx * current - kappa * (Ca - Ca_min) - binding);
  m.rate(Cab, binding);
  m.output("ca", Ca, "free calcium");
  return m;
}

}  // namespace retinasc::models

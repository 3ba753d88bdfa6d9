#include <retinasc/models/models.hpp>

namespace retinasc::models {

// Three integrals of the light turn a brief flash of Phi R* into Phi A t^2 / 2, and sum those of any other stimulus.
Model erg_a_wave() {
  Model m{"erg_a_wave",
          "The leading edge of the electroretinogram's a-wave. A brief flash of Phi R* gives amax (1 - exp(-Phi A (t - "
          "teff)^2 / 2)) after teff, and then a low-pass of tm. The defaults are for human rods.",
          "the activation model of Lamb and Pugh"};
  m.caveat("Nothing in it recovers or adapts. It starts in darkness, and holds only until the b-wave intrudes.");
  const Expr light = m.input("light", "1/s", "photoisomerisations in each rod");
  const Expr amax = m.parameter("amax", -207, "uV", unbounded, "the saturated amplitude");
  const Expr A = m.parameter("A", 4.3, "1/s^2", positive, "the amplification constant");
  const Expr teff = m.parameter("teff", 2e-3, "s", non_negative, "the sum of the cascade's brief delays");
  const Expr tm = m.parameter("tm", 0.7e-3, "s", positive, "time constant of the rods' membrane");
  const Expr Phi = m.state("Phi", "1", "R* since time 0");
  const Expr beta = m.state("beta", "1/s", "the rate of cGMP hydrolysis that they add, times the Hill coefficient");
  const Expr closing = m.state("closing", "1", "minus the logarithm of the share of channels that are open");
  const Expr voltage = m.state("voltage", "uV", "the a-wave");
  for (const Expr& state : {Phi, beta, closing}) m.start_at(state, 0);
  m.rate(Phi, light);
  m.rate(beta, A * Phi);
  m.rate(closing, beta);
  const Expr unfiltered = m.define("unfiltered", -amax * expm1(-m.delayed(closing, teff)));
  m.rate(voltage, (unfiltered - voltage) / tm);
  m.output("voltage", voltage, "the a-wave");
  m.output("unfiltered", unfiltered, "the same without the low-pass");
  return m;
}

}  // namespace retinasc::models

// A rod's membrane: five gated currents, a leak and two calcium exchangers, with calcium in two shells.
#include <retinasc/models/models.hpp>

#include "models/outer_retina/citations.hpp"

namespace retinasc::models {
namespace {

Expr millivolts(double value) { return {value, "mV"}; }
Expr micromolar(double value) { return {value, "uM"}; }

/// Declares a gate that opens at the rate `a` and closes at the rate `b`, both as numbers of 1/s.
Expr channel_gate(Model& m, const std::string& name, const char* meaning, const Expr& a, const Expr& b) {
  Expr open = m.state(name, "1", meaning, non_negative);
  const Expr opening = m.define("a_" + name, a * Expr{1, "1/s"});
  const Expr closing = m.define("b_" + name, b * Expr{1, "1/s"});
  m.rate(open, opening * (1 - open) - closing * open);
  return open;
}

Expr linear_gate_rate(double k, const Expr& x, double s) { return k * x / expm1(x / s); }

Expr declare_conductance(Model& m, const char* name, double nanosiemens, const char* meaning) {
  return m.parameter(name, nanosiemens, "nS", non_negative, meaning);
}

/// Ih + IKv + IL. `v` is V as a number of mV.
Expr currents_without_calcium(Model& m, const Expr& V, const Expr& v) {
  const Expr gh = declare_conductance(m, "gh", 3, "of the channels that hyperpolarisation opens");
  const Expr gKv = declare_conductance(m, "gKv", 2, "of the delayed rectifier");
  const Expr gL = declare_conductance(m, "gL", 0.35, "of the leak");
  const Expr n = channel_gate(m, "n", "activation of Ih", 8 / (exp((v + 78) / 14) + 1), 18 / (exp(-(v + 8) / 19) + 1));
  const Expr mKv =
      channel_gate(m, "mKv", "activation of IKv", linear_gate_rate(5, 100 - v, 42), 9 * exp(-(v - 20) / 40));
  const Expr hKv =
      channel_gate(m, "hKv", "IKv that is not inactivated", 0.15 * exp(-v / 22), 0.4125 / (exp((10 - v) / 7) + 1));
  const Expr Ih = m.define("Ih", gh * (1 - pow(1 - n, 3) * (1 + 3 * n)) * (V + millivolts(32)));
  const Expr IKv = m.define("IKv", gKv * pow(mKv, 3) * hKv * (V + millivolts(74)));
  return Ih + IKv + m.define("IL", gL * (V + millivolts(77)));
}

/// ICa + Iex. `c` is the calcium under the membrane, as a number of uM.
Expr currents_of_calcium(Model& m, const Expr& V, const Expr& v, const Expr& c) {
  const Expr gCa = declare_conductance(m, "gCa", 0.7, "of the calcium channels");
  const Expr Jex = m.parameter("Jex", 20, "pA", non_negative, "the greatest current of each exchanger, at -14 mV");
  const Expr mCa =
      channel_gate(m, "mCa", "activation of ICa", linear_gate_rate(3, 80 - v, 25), 10 / (1 + exp((v + 38) / 7)));
  const Expr ICa =
      m.define("ICa", gCa * pow(mCa, 4) * (V - millivolts(12.5) * log(1600 / c)) / (1 + exp((v - 40) / 18)));
  return ICa + m.define("Iex", Jex * (exp(-(v + 14) / 70) * (c - 0.01) / (c + 2.29) + (c - 0.01) / (c + 0.49)));
}

/// ICl + IKCa.
Expr currents_gated_by_calcium(Model& m, const Expr& V, const Expr& v, const Expr& c) {
  const Expr gCl = declare_conductance(m, "gCl", 2, "of the chloride channels that calcium opens");
  const Expr gKCa = declare_conductance(m, "gKCa", 5, "of the potassium channels that calcium opens");
  const Expr mKCa = channel_gate(m, "mKCa", "activation of IKCa", linear_gate_rate(15, 80 - v, 40), 20 * exp(-v / 35));
  const Expr ICl = m.define("ICl", gCl * (V + millivolts(20)) / (1 + exp((0.37 - c) / 0.09)));
  return ICl + m.define("IKCa", gKCa * pow(mKCa, 2) * c / (c + 0.3) * (V + millivolts(74)));
}

/// Declares the two buffers of a shell, and returns the rate at which they take up its `calcium`.
Expr shell_buffers(Model& m, const std::string& shell, const Expr& calcium) {
  const auto buffer = [&](const std::string& name, const char* meaning, double on, double total, double off) {
    const Expr bound = m.state(name + shell, "uM", meaning, non_negative);
    Expr binding = m.define("binding_" + name + shell,
                            Expr{on, "1/(uM s)"} * calcium * (micromolar(total) - bound) - Expr{off, "1/s"} * bound);
    m.rate(bound, binding);
    return binding;
  };
  const Expr low = buffer("Bl", "calcium on that shell's buffer of low affinity", 0.4, 500, 0.2);
  return low + buffer("Bh", "calcium on that shell's buffer of high affinity", 100, 300, 90);
}

/// Gives the rates of the calcium `Cs` under the membrane, which `current` carries out, and of that in the core.
void calcium_shells(Model& m, const Expr& Cs, const Expr& current) {
  const Expr F{96484.6, "C/mol"};
  const Expr Vs{3.812e-13, "L"};
  const Expr Vd{5.236e-13, "L"};
  const Expr q{6e-8 * 3.142e-8 / 3e-5, "L/s"};  // the diffusion constant times the shells' contact, over their distance
  const Expr into_outer_buffers = shell_buffers(m, "s", Cs);
  const Expr Cd = m.state("Cd", "uM", "free calcium in the core", non_negative);
  m.rate(Cs, -into_outer_buffers - q / Vs * (Cs - Cd) - current / (2 * F * Vs));
  m.rate(Cd, q / Vd * (Cs - Cd) - shell_buffers(m, "d", Cd));
}

}  // namespace

Model rod_inner_segment() {
  Model m = kamiyama2009_stage("rod_inner_segment", "A salamander rod's voltage, from the current of any cascade.",
                               "the inner segment");
  const Expr channels = m.input("channels", "pA", "-J: a cascade's current, which is negative as it flows inward");
  const Expr Cm = m.parameter("Cm", 20, "pF", positive, "membrane capacitance");
  m.typical_size(1);
  const Expr V = m.state("V", "mV", "membrane voltage");
  const Expr Cs = m.state("Cs", "uM", "free calcium under the membrane", non_negative);
  const Expr v = m.define("v", V / millivolts(1));
  const Expr c = m.define("c", Cs / micromolar(1));
  const Expr Iphoto = m.define("Iphoto", channels * (1 - exp((v - 8.5) / 17)));
  const Expr plain = currents_without_calcium(m, V, v);
  const Expr of_calcium = currents_of_calcium(m, V, v, c);
  m.rate(V, -(Iphoto + plain + of_calcium + currents_gated_by_calcium(m, V, v, c)) / Cm);
  calcium_shells(m, Cs, of_calcium);
  m.output("voltage", V, "membrane voltage, which falls in light");
  m.output("current", Iphoto, "the photocurrent at that voltage, negative as it flows inward");
  m.output("ca", Cs, "free calcium under the membrane");
  return m;
}

}  // namespace retinasc::models

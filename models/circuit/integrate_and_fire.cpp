#include <retinasc/models/models.hpp>

#include "models/circuit/refractory.hpp"

namespace retinasc::models {

namespace {

/// Under a steady drive above the leak, with the phase 0 where it leaves 0. The refractory part of the cycle is given
/// as the negative potential that takes as long to reach 0.
Expr potential_at(const Expr& phase, const Expr& drive, const Expr& leak, const Expr& refractory) {
  const Expr rise = select(leak > 0, -log(1 - leak / drive) / leak, 1 / drive);
  const Expr in_cycle = (phase - floor(phase)) * (rise + refractory);
  const Expr time = select(in_cycle < rise, in_cycle, in_cycle - rise - refractory);
  return select(leak > 0, -drive / leak * expm1(-leak * time), drive * time);
}

}  // namespace

Model integrate_and_fire() {
  Model m{"integrate_and_fire",
          "A leaky integrator that spikes when it reaches 1, and is then held at 0 for a refractory time.",
          "Wohrer and Kornprobst (2009), J. Comput. Neurosci. 26:219"};
  const Expr drive = m.input("drive", "1/s", "the input current, in thresholds for each second");
  const Expr leak = m.parameter("leak", 50, "1/s", non_negative, "the inverse of the membrane's time constant");
  const Expr refractory = m.parameter("refractory", 0.003, "s", within(0, 1e9), "how long it is held after a spike");
  const Expr noise = m.parameter("noise", 0, "1", non_negative, "the potential's standard deviation below threshold");
  const Expr phase =
      m.parameter("phase", 0, "1", unbounded,
                  "the cycles that a cell which fires at rest has done at time 0; 0 +- 1 scatters cells evenly");
  const Expr period = m.period(1e-3, "for which each draw of the noise is held");
  m.typical_size(1);
  const Expr potential = m.state("potential", "1", "the membrane potential, with the threshold at 1");
  const Expr spikes = m.state("spikes", "1", "the spikes so far");
  const RefractoryTime pause{m, refractory};
  const Expr draw = m.discrete_state("draw", "1", "the present draw of the noise");

  m.update(draw, select(noise > 0, m.normal(), 0));
  // This current gives the potential a stationary standard deviation of `noise` at the ticks, whatever the period.
  const Expr half_decay = leak * period / 2;
  const Expr noise_gain = m.define("noise_gain", select(half_decay > 0, leak / sqrt(tanh(half_decay)), 0));
  const Expr current = m.define("current", drive + noise * noise_gain * draw);
  // A drive that makes it spike leaves it no steady state, so it then starts at its phase.
  const Expr above_leak = select(drive > leak, drive, leak + Expr{1, "1/s"});  // This keeps the unused branch finite.
  const Expr start = select(drive > leak, potential_at(phase, above_leak, leak, refractory), 0);
  const Expr resting = select(drive < leak, drive - leak * potential, (start - potential) / Expr{1, "s"});
  m.rate(potential, m.resting_as(pause.free() * (current - leak * potential), resting));
  m.rate(spikes, 0);
  m.start_at(spikes, 0);
  // A current that equals the leak only approaches the threshold, which the solver's error must not turn into a spike.
  // `rises` is written with no comparison, since the solver would watch that all the time.
  const Expr surplus = (current - leak) * Expr{1, "s"};
  const Expr rises = m.define("rises", sqrt(surplus * surplus) + surplus);
  m.event(pause.begun_by(
      {"spike", (potential >= 1) * rises + (potential >= 1.0001), {{potential, 0}, {spikes, spikes + 1}}}));

  m.output("potential", potential, "the membrane potential, with the threshold at 1");
  m.output("spikes", spikes, "the spikes so far");
  return m;
}

}  // namespace retinasc::models

#include <retinasc/models/models.hpp>

namespace retinasc::models {

// By the rescaling of time, the integral of the rate between two spikes is exponential with a mean of 1.
Model poisson_spikes() {
  Model m{"poisson_spikes", "Spikes at random and independent times, whose rate follows the input."};
  const Expr rate = m.input("rate", "1/s", "spikes for each second; a negative rate counts as 0");
  m.typical_size(1);
  const Expr left = m.state("left", "1", "the integral of the rate that is to come before the next spike");
  const Expr started = m.state("started", "1", "0 before the first draw, and otherwise 1");
  const Expr spikes = m.state("spikes", "1", "the spikes so far");
  m.rate(left, -max(rate, 0));
  m.rate(started, 0);
  m.rate(spikes, 0);
  for (const Expr& state : {left, started, spikes}) m.start_at(state, 0);
  const Expr draw = m.define("draw", -log(m.uniform(spikes + started)));
  m.event({"start", 1 - started, {{left, draw}, {started, 1}}});
  m.event({"spike", started * (left <= 0), {{left, draw}, {spikes, spikes + 1}}});
  m.output("spikes", spikes, "the spikes so far");
  return m;
}

}  // namespace retinasc::models

#include <numbers>
#include <retinasc/models/models.hpp>

#include "models/circuit/refractory.hpp"

namespace retinasc::models {

Model event_pixel() {
  Model m{"event_pixel",
          "A pixel of an event camera, which reports each step by which the logarithm of its light has moved.",
          "the defaults of v2e; Hu, Liu and Delbruck (2021), CVPR Workshops"};
  const Expr light = m.input("light", "1/s");
  const Expr dark =
      m.parameter("dark", 1e-3, "1/s", positive, "is added to the light, so that darkness has a logarithm");
  const Expr cutoff = m.parameter("cutoff", 300, "Hz", positive, "of the low-pass filter");
  const Expr on = m.parameter("on_threshold", 0.2, "1", positive, "the rise that makes an ON event");
  const Expr off = m.parameter("off_threshold", 0.2, "1", positive, "the fall that makes an OFF event");
  const Expr refractory = m.parameter("refractory", 5e-4, "s", within(0, 1e9), "the least time between two events");
  m.typical_size(1);
  const Expr level = m.state("level", "1", "the natural logarithm of the light in 1/s, through the filter");
  const Expr reference = m.state("reference", "1", "the level that the events have reported");
  const Expr events = m.state("events", "1", "the ON events so far, less the OFF events");
  const RefractoryTime pause{m, refractory};

  m.rate(level, 2 * std::numbers::pi * cutoff * (log((light + dark) * Expr{1, "s"}) - level));
  m.rate(reference, m.resting_as({0, "1/s"}, cutoff * (level - reference)));
  m.rate(events, 0);
  m.start_at(events, 0);
  m.event(pause.begun_by(
      {"on", pause.free() * (level >= reference + on), {{reference, reference + on}, {events, events + 1}}}));
  m.event(pause.begun_by(
      {"off", pause.free() * (level <= reference - off), {{reference, reference - off}, {events, events - 1}}}));
  m.output("level", level, "the natural logarithm of the light in 1/s, through the filter");
  m.output("events", events, "the ON events so far, less the OFF events");
  return m;
}

}  // namespace retinasc::models

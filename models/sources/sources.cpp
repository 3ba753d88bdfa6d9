#include <numbers>
#include <retinasc/models/models.hpp>

namespace retinasc::models {

namespace {

/// A source of light, unless its values are given in another unit.
Model light_source(const char* type, const char* summary) {
  Model m{type, summary};
  m.prefer_unit("1/s");
  return m;
}

Expr during(Model& m, const Expr& begin, const Expr& end) {
  const Expr begun = m.after(begin);
  return begun - m.after(end);
}

}  // namespace

Model constant() {
  Model m{"constant", "A value that never changes."};
  const Expr value = m.parameter("value", 0, "any", unbounded, "in the unit given, or else in that of its reader");
  m.lowest_output(value);
  m.output("out", value);
  return m;
}

Model flash() {
  Model m = light_source("flash", "A square pulse of light on a background.");
  const Expr at = m.parameter("at", 0, "s", time_point, "when it begins");
  const Expr width = m.parameter("width", 0.01, "s", time_span, "how long it lasts");
  const Expr photons = m.parameter("photons", 1, "any s", non_negative,
                                   "photoisomerisations in the pulse, or its size in td s or the like");
  const Expr background = m.parameter("background", 0, "any", non_negative, "the steady light");
  m.lowest_output(background + min(photons, 0) / width);
  m.output("out", background + photons / width * during(m, at, at + width));
  return m;
}

Model flash_train() {
  Model m = light_source("flash_train",
                         "Square pulses of light on a background, one in each period. Those that overlap add up.");
  constexpr double endless = std::numeric_limits<double>::infinity();
  const Expr at = m.parameter("at", 0, "s", time_point, "when the first begins");
  const Expr period = m.parameter("period", 1, "s", within(2e-9, 1e9), "from the beginning of one to that of the next");
  const Expr width = m.parameter("width", 0.01, "s", time_span, "how long each lasts");
  const Expr photons =
      m.parameter("photons", 1, "any s", non_negative, "photoisomerisations in each, or its size in td s or the like");
  const Expr count = m.parameter("count", endless, "1", non_negative, "how many there are");
  const Expr background = m.parameter("background", 0, "any", non_negative, "the steady light");
  m.lowest_output(background + min(photons, 0) / width);
  const Expr t = m.time();
  const auto flashes_since = [&](const Expr& first) {
    const Expr so_far = floor((t - first) / period) + 1;
    return select(m.after(first), select(so_far < floor(count), so_far, floor(count)), 0);
  };
  const Expr begun = m.define("begun", flashes_since(at));
  const Expr ended = m.define("ended", flashes_since(at + width));
  m.output("out", background + photons / width * (begun - ended));
  return m;
}

Model square() {
  Model m = light_source("square", "Square flicker about a mean. Each cycle begins with its high part.");
  const Expr mean = m.parameter("mean", 0, "any", non_negative, "midway between the levels, and the value before `at`");
  const Expr amplitude = m.parameter("amplitude", 1, "any", unbounded, "from the mean to either level");
  const Expr period = m.parameter("period", 1, "s", within(2e-9, 1e9), "of one cycle");
  const Expr duty = m.parameter("duty", 0.5, "1", within(0, 1), "the share of a cycle that is high");
  const Expr at = m.parameter("at", 0, "s", time_point, "when it begins");
  const Expr is_high = m.define("high", mod(m.time() - at, period) < duty * period);
  m.lowest_output(mean - abs(amplitude));
  m.output("out", mean + select(m.after(at), select(is_high, amplitude, -amplitude), 0));
  return m;
}

Model step() {
  Model m = light_source("step", "A step from a background, at once or with an exponential rise.");
  constexpr double at_once = std::numeric_limits<double>::infinity();
  const Expr at = m.parameter("at", 0, "s", time_point, "when it begins");
  const Expr amplitude = m.parameter("amplitude", 1, "any", unbounded, "the size of the step");
  const Expr background = m.parameter("background", 0, "any", non_negative, "the value before it");
  const Expr rise_rate = m.parameter("rise_rate", at_once, "1/s", positive, "how fast it rises");
  const Expr rise = select(rise_rate < Expr{at_once, "1/s"}, -expm1(-rise_rate * (m.time() - at)), 1);
  m.lowest_output(background + min(amplitude, 0));
  m.output("out", background + select(m.after(at), amplitude * m.define("rise", rise), 0));
  return m;
}

Model sine() {
  Model m = light_source("sine", "A sine wave about a mean.");
  const Expr mean = m.parameter("mean", 0, "any", non_negative, "the mean");
  const Expr amplitude = m.parameter("amplitude", 1, "any", unbounded, "from the mean to a peak");
  const Expr period = m.parameter("period", 1, "s", within(1e-9, 1e9), "of one cycle");
  const Expr phase = m.parameter("phase", 0, "rad", unbounded, "at time 0");
  m.lowest_output(mean - abs(amplitude));
  m.output("out", mean + amplitude * sin(2 * std::numbers::pi / period * m.time() + phase));
  return m;
}

Model gaussian() {
  Model m = light_source("gaussian", "A bell-shaped pulse on a background.");
  const Expr at = m.parameter("at", 0, "s", time_point, "when it peaks");
  const Expr sigma = m.parameter("sigma", 0.01, "s", time_span, "its standard deviation");
  const Expr amplitude = m.parameter("amplitude", 1, "any", unbounded, "its height");
  const Expr background = m.parameter("background", 0, "any", non_negative, "the value far from it");
  // The edges keep the solver from stepping over the pulse. Outside them it is under 1e-17 of its height.
  const Expr rising = m.define("rising", during(m, at - 9 * sigma, at));
  const Expr falling = m.define("falling", during(m, at, at + 9 * sigma));
  m.lowest_output(background + min(amplitude, 0));
  m.output("out", background + (rising + falling) * amplitude * exp(-pow((m.time() - at) / sigma, 2) / 2));
  return m;
}

}  // namespace retinasc::models

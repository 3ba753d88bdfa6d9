#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

/// Eq. 6's activity at `time` after a step of 1 R*/s, with no bleaching.
double reduced_step_response(double time, double pool6_activity) {
  if (time <= 0) return 0;
  const Trace rates{100 * std::pow(0.9, 5), 2.5, 0.3};
  const Trace activities{1, pool6_activity / 64, 0.1 / 64};
  double activity = 0;
  for (std::size_t pool = 0; pool < rates.size(); ++pool) {
    double filled = 1;
    for (std::size_t j = 0; j <= pool; ++j) {
      double term = std::exp(-rates[j] * time);
      for (std::size_t k = 0; k <= pool; ++k) term *= k == j ? 1 : rates[k] / (rates[k] - rates[j]);
      filled -= term;
    }
    activity += activities[pool] * filled / rates[pool];
  }
  return activity;
}

struct PigmentStep {
  Recording recording;   ///< with the activity relative to its peak
  double rise_time = 0;  ///< to 70 % of the peak
  double lingering = 0;  ///< the share of the activity 0.2 s after the light that is left 1 s later
  Check check;
};

PigmentStep pigment_step(double pool6_activity) {
  PigmentStep step{run("martinecz/fig5_pigment_step", {{"parameters.pool6_activity", pool6_activity}})};
  Trace& activity = step.recording.values[0];
  const Trace exact = mapped(step.recording.time, [&](double t) {
    return 100 * (reduced_step_response(t, pool6_activity) - reduced_step_response(t - 10, pool6_activity));
  });
  // The 1000 photons bleach at most 1e-4 of the pigment.
  step.check = at_most(fmt::format("difference from the closed form at {}", pool6_activity),
                       relative_gap(activity, exact), 1e-4);
  activity = divided(activity, highest(activity));
  step.rise_time = crossing_time(step.recording.time, activity, 0.7);
  const Trace tail = excerpt(step.recording, 10.2, 11.2).values[0];
  step.lingering = tail.back() / tail.front();
  return step;
}

}  // namespace

/// Fig. 5: the pigment's step response when pool 6 is too active, or not active enough.
Result martinecz_fig5() {
  const PigmentStep usual = pigment_step(1);
  const PigmentStep weak = pigment_step(0.1);
  const PigmentStep strong = pigment_step(4);
  const auto figure = [&](const std::string& title, double end) {
    const auto line = [&](std::string name, const PigmentStep& step) {
      const Recording part = excerpt(step.recording, 0, end);
      return curve(std::move(name), part.time, part.values[0]);
    };
    return against_time(title, {{{"Activity over its peak"},
                                 {line("pool 6 as measured", usual), line("× 0.1", weak), line("× 4", strong)}}});
  };
  return {.pictures = {{"fig5", figure("Fig. 5: the pigment in 10 s of light", 20)},
                       {"fig5_onset", figure("Fig. 5: its first second", 1)}},
          .claims = {
              {.text = "Fig. 5: pool 6 at 4 times its activity slows the response",
               .paper = "sluggish",
               .ours = fmt::format("70 % of the peak in {:.2f} s, against {:.2f} s", strong.rise_time, usual.rise_time),
               .agrees = strong.rise_time > usual.rise_time,
               .checks = {usual.check, strong.check}},
              {.text = "Fig. 5: at 0.1 times, the afterimage lingers",
               .paper = "does not fade well",
               .ours = fmt::format("{} of it outlasts a second, against {}", percent(weak.lingering),
                                   percent(usual.lingering)),
               .agrees = weak.lingering > usual.lingering,
               .checks = {weak.check}}}};
}

}  // namespace papers

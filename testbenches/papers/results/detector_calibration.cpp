#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

/// The moments at which the observer says about `probability`.
struct Verdicts {
  double said = 0;  ///< its mean probability
  double lit = 0;   ///< the share at which the light was on
};

Verdicts verdicts_near(double probability, Samples said, Samples lit) {
  Verdicts sums;
  double moments = 0;
  for (std::size_t i = 0; i < said.size(); ++i) {
    if (std::abs(said[i] - probability) > 0.05) continue;
    sums.said += said[i];
    sums.lit += lit[i];
    ++moments;
  }
  return {sums.said / moments, sums.lit / moments};
}

}  // namespace

/// A Bayesian filter with the true model is calibrated: of the moments at which it says p, a share p are lit.
Result detector_calibration() {
  const Recording whole = run("detector/calibration", {{"simulation.duration", 5000},
                                                       {"record", "light.lit,photons.count,observer.probability"}});
  // A tick counts the photons of the period before it.
  const Samples said = Samples{whole["observer.probability"]}.subspan(1);
  const Samples lit = Samples{whole["light.lit"]}.first(said.size());
  const Verdicts sure = verdicts_near(0.8, said, lit);
  Claim claim{.text = "Of the moments at which it says 0.75 to 0.85, the share that are lit",
              .paper = "in no paper; about 80 % by Bayes' rule",
              .ours = percent(sure.lit, 1),
              .agrees = std::abs(sure.lit - 0.8) < 0.02};
  Figure::Series measured{.name = "measured", .style = Figure::Style::markers};
  for (int tenths = 1; tenths <= 9; ++tenths) {
    const double probability = tenths / 10.0;
    const Estimate bias = by_batches(said.size(), [&](auto first, auto count) {
      const Verdicts batch = verdicts_near(probability, said.subspan(first, count), lit.subspan(first, count));
      return batch.lit - batch.said;
    });
    claim.checks.push_back(consistent(fmt::format("bias near {}", probability), bias, 0));
    const Verdicts all = verdicts_near(probability, said, lit);
    measured.x.push_back(all.said);
    measured.y.push_back(all.lit);
  }
  const Recording start = excerpt(whole, 0, 10);
  return {.pictures = {{"trace", against_time("Detecting a light from its photons",
                                              {{{"Photons in 10 ms"}, {curve("", start.time, start["photons.count"])}},
                                               {{"Probability"},
                                                {curve("light on", start.time, start["light.lit"]),
                                                 curve("observer", start.time, start["observer.probability"])}}})},
                       {"calibration", Figure{"The detector's calibration",
                                              {"Probability that it gives"},
                                              {{{"Share of moments lit"},
                                                {{"ideal", {0, 1}, {0, 1}, Figure::Style::dashed}, measured}}}}}},
          .claims = {claim}};
}

}  // namespace papers

#include "comparison.hpp"

namespace papers {

double calcium_by_eq21(double beta) {
  const double scale = 9.13 / (39.35 * beta);
  const double linear = 0.06 - 0.01 * scale;
  const double constant = 0.06 * (0.01 + 50) * scale;
  return 2 * constant / (linear + std::sqrt(linear * linear + 4 * constant));
}

Figure::Panel calcium_and_odds(std::string label, const Recording& recording) {
  return {{std::move(label), "uM"},
          {curve("calcium", recording.time, recording["cell.ca"]),
           curve("λ × odds", recording.time, recording["cell.odds"], Figure::Style::dashed)}};
}

Comparison compare(std::string_view config, const std::string& parameter, const Trace& values, std::string_view unit) {
  Comparison comparison;
  for (const double value : values) {
    const Recording recording = run(config, {{"parameters." + parameter, value}});
    comparison.panels.push_back(calcium_and_odds(fmt::format("At {} {}", value, unit), recording));
    comparison.gaps.push_back(relative_gap(recording["cell.odds"], recording["cell.ca"]));
  }
  return comparison;
}

Claim overlap(std::string text, std::string paper, const Comparison& comparison, const Trace& expected_gaps) {
  const Trace& gaps = comparison.gaps;
  return {
      .text = std::move(text),
      .paper = std::move(paper),
      .ours = fmt::format("the largest gap is {} to {} of the range", percent(lowest(gaps)), percent(highest(gaps))),
      .agrees = highest(gaps) < close_gap,
      .checks = {at_most("difference from the expected gaps", largest_gap(gaps, expected_gaps), 1e-4)}};
}

}  // namespace papers

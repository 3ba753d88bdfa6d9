#include <retinasc/models/closed_forms.hpp>

#include "comparison.hpp"
#include "testbenches.hpp"

namespace papers {
namespace {

Claim matched_claim() {
  const auto matched = retinasc::closed_forms::matched_transitions();
  const Recording settled =
      run("houillon2010/table1_steady_state", {{"parameters.T01", "matched"}, {"parameters.T10", "matched"}});
  return {
      .text = "Eq. 23: the matched T01 and T10",
      .paper = "0.940 and 0.996",
      .ours = fmt::format("{:.5f} and {:.5f}", matched.T01, matched.T10),
      .agrees = std::abs(matched.T01 - 0.940) < 1e-3 && std::abs(matched.T10 - 0.996) < 1e-3,
      .checks = {near("T01", matched.T01, 50.01 * 0.94 / 50, 1e-12),
                 near("T10", matched.T10, (0.06 * 50.01 - 0.01) / 3, 1e-12),
                 near("steady odds over calcium", settled["cell.odds"].back() / settled["cell.ca"].back(), 1, 1e-9)}};
}

}  // namespace

/// Eq. 22. Each run starts in darkness, so it is the dynamics that must arrive at the steady state.
Result houillon2010_steady_state() {
  constexpr double lambda = 0.5;
  const Trace lights{0, 1, 10, 100, 1e3, 1e4, 1e5, 1e6, 8e6};
  Trace ca;
  Trace scaled_odds;
  double mismatch = 0;
  double error = 0;
  for (const double light : lights) {
    const Recording settled =
        run("houillon2010/table1_steady_state",
            {{"parameters.intensity", light}, {"parameters.lambda", lambda}, {"simulation.tolerance", 1e-11}});
    ca.push_back(settled["cell.ca"].back());
    scaled_odds.push_back(lambda * settled["cell.odds"].back());
    mismatch = std::max(mismatch, std::abs(scaled_odds.back() / ca.back() - 1));
    error = std::max(error, std::abs(ca.back() / calcium_by_eq21(1 + 1.8e-4 * 220 * light / (12 * 0.625)) - 1));
  }
  const Figure figure{
      "Eq. 22: the steady state",
      {"Light", "R*/s", true},
      {{{"Concentration", "uM", true},
        {curve("calcium", lights, ca), curve("λ × odds", lights, scaled_odds, Figure::Style::markers)}}}};
  return {.pictures = {{"steady_state", figure}},
          .claims = {{.text = "Eq. 22: steady calcium is λ × odds, from darkness to 8e6 R*/s",
                      .paper = "equal",
                      .ours = within(mismatch, 1e-9),
                      .agrees = mismatch <= 1e-9,
                      .checks = {at_most("relative difference", mismatch, 1e-9),
                                 at_most("calcium's relative error from eq. 21", error, 1e-9)}},
                     matched_claim()}};
}

}  // namespace papers

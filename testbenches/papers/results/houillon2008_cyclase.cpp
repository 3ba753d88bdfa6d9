#include <retinasc/models/closed_forms.hpp>

#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {

/// The binding cyclase settles where the Hill form of 2010 does, and so do the odds that eq. 14 matches to it.
Result houillon2008_cyclase() {
  const Trace lights{0, 10, 100, 1e3, 1e4, 1e5};
  Trace binding;
  Trace hill;
  double error = 0;
  double mismatch = 0;
  for (const double light : lights) {
    const Recording settled = run("houillon2008/steady_state", {{"parameters.intensity", light}});
    binding.push_back(settled["cell.ca"].back());
    hill.push_back(settled["calcium.ca"].back());
    error = std::max(error, std::abs(binding.back() / hill.back() - 1));
    mismatch = std::max(mismatch, std::abs(settled["cell.odds"].back() / binding.back() - 1));
  }
  const auto matched = retinasc::closed_forms::matched_transitions(1, retinasc::closed_forms::equivalent_loop({}));
  const Figure figure{
      "Steady calcium under the two cyclases",
      {"Light", "R*/s", true},
      {{{"Calcium", "uM", true},
        {curve("binding (2008)", lights, binding), curve("Hill (2010)", lights, hill, Figure::Style::markers)}}}};
  return {
      .pictures = {{"cyclase", figure}},
      .claims = {
          {.text = "Eq. 12: the binding cyclase has the steady states of the 2010 form",
           .paper = "the same quadratic",
           .ours = within(error, 1e-9) + ", from darkness to 1e5 R*/s",
           .agrees = error <= 1e-9,
           .checks = {at_most("relative difference", error, 1e-9),
                      near("dark calcium against the root of eq. 12", binding[0], 0.875156, 1e-6)}},
          {.text = "Eqs. 13 and 14: steady calcium is λ × odds",
           .paper = "equal",
           .ours = fmt::format("{}, with T01 {:.5f} and T10 {:.5f}", within(mismatch, 1e-9), matched.T01, matched.T10),
           .agrees = mismatch <= 1e-9,
           .checks = {at_most("relative difference", mismatch, 1e-9), near("T01", matched.T01, 0.9985843, 1e-7),
                      near("T10", matched.T10, 0.9831588, 1e-7)}}}};
}

}  // namespace papers

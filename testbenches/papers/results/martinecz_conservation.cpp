#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {

/// With no regeneration, eq. 7 alone sets how much pigment is used. A pool that made or lost any would show.
Result martinecz_conservation() {
  const Recording bleach =
      run("martinecz/bleaching", {{"parameters.photons", 1e7}, {"parameters.regeneration", 1e-15}});
  const Trace exact = mapped(bleach.time, [](double time) { return -std::expm1(-std::min(time, 120.0) / 120); });
  const double full = largest_gap(bleach["full.bleached"], exact);
  const double reduced = largest_gap(bleach["reduced.bleached"], exact);
  return {.claims = {{.text = "Eqs. 5 to 7 conserve pigment",
                      .paper = "assumed by eq. 7",
                      .ours = within(std::max(full, reduced), 1e-8) + ", with eq. 5e corrected",
                      .agrees = std::max(full, reduced) <= 1e-8,
                      .checks = {at_most("error of the full form", full, 1e-8),
                                 at_most("error of the reduced form", reduced, 1e-8)}}}};
}

}  // namespace papers

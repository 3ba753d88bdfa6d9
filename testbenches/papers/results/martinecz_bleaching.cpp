#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {

/// Eq. 7 and section 3.8: bright light uses up pigment, which then returns.
Result martinecz_bleaching() {
  const Recording bleach = run("martinecz/bleaching", {{"record", "full.bleached,reduced.bleached,full.activity"}});
  const Recording lit = excerpt(bleach, 0, 120);
  const Recording recovery = excerpt(bleach, 200, 300);
  // By Little's law, the used pigment is the rate of catches times the time that each spends in eq. 6's pools.
  const double cycle = 1 / (100 * std::pow(0.9, 5)) + 1 / 2.5 + 1 / 0.3 + 30;
  const double exact = 1 / (1 + 1e7 / (1e6 * cycle));
  const double bleached = lit["reduced.bleached"].back();
  const Trace& returning = recovery["full.bleached"];
  const double time_constant = 100 / std::log(returning.front() / returning.back());
  return {
      .pictures = {{"bleaching",
                    against_time("Two minutes at 1e6 R*/s",
                                 {{{"Share bleached"},
                                   {curve("full", bleach.time, bleach["full.bleached"]),
                                    curve("reduced", bleach.time, bleach["reduced.bleached"], Figure::Style::dashed)}},
                                  {{"Activity", "R*"}, {curve("", bleach.time, bleach["full.activity"])}}})}},
      .claims = {{.text = "Section 3.8: used pigment lowers the sensitivity",
                  .paper = "no number given",
                  .ours = fmt::format("by {} in 1e6 R*/s", percent(bleached)),
                  .agrees = bleached > 0,
                  .checks = {near("steady share bleached", bleached, exact, 1e-6)}},
                 {.text = "Section 2.2.1: the pigment's time constant of recovery",
                  .paper = "about 30 s",
                  .ours = fmt::format("{:.1f} s", time_constant),
                  .agrees = std::abs(time_constant - 30) < 0.5,
                  .checks = {near("time constant", time_constant, 30, 1e-3)}}}};
}

}  // namespace papers

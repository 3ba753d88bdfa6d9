#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {

/// Table 1's dark state, which the paper calculates from its other values.
Result houillon2010_table1() {
  const Recording dark =
      run("houillon2010/table1_steady_state", {{"parameters.intensity", 0}, {"simulation.duration", 1}});
  const auto claim = [&](const std::string& name, std::string_view channel, double printed, double root) {
    const double ours = dark[channel].back();
    return Claim{.text = "Table 1: " + name + " in darkness",
                 .paper = fmt::format("{} µM", printed),
                 .ours = fmt::format("{:.5f} µM", ours),
                 .agrees = std::abs(ours - printed) < 5e-4,
                 .checks = {near("against the root of eq. 21", ours, root, 1e-7)}};
  };
  return {.claims = {claim("calcium", "cell.ca", 0.806, 0.8060445), claim("cGMP", "cell.cgmp.cgmp", 3.474, 3.4740253)}};
}

}  // namespace papers

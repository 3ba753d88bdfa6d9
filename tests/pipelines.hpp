#pragma once

#include <cmath>
#include <retinasc/pipeline/pipeline.hpp>

#include "tests/support.hpp"

namespace retinasc {

inline Recording run_yaml(const std::string& yaml, const Parameters& overrides = {}, const Catalogue& catalogue = {}) {
  return Pipeline::parse(yaml, overrides, catalogue, "test.yaml").run();
}

/// Unlike std::max, it does not lose a NaN.
inline double worse(double worst, double difference) {
  return std::isnan(difference) ? INFINITY : std::max(worst, std::abs(difference));
}

/// The largest difference between a recorded trace and a function of time.
template <class Expected>
double worst_error(const Recording& recording, const std::string& channel, Expected expected) {
  double worst = 0;
  for (std::size_t i = 0; i < recording.time.size(); ++i)
    worst = worse(worst, recording[channel][i] - expected(recording.time[i]));
  return worst;
}

inline double worst_difference(const std::vector<double>& a, const std::vector<double>& b) {
  EXPECT_EQ(a.size(), b.size());
  double worst = 0;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i) worst = worse(worst, a[i] - b[i]);
  return worst;
}

/// Runs each test in clocked and in event timing.
class BothTimings : public testing::TestWithParam<const char*> {
 protected:
  static Recording run(const std::string& yaml, Parameters overrides = {}, const Catalogue& catalogue = {}) {
    overrides.emplace_back("simulation.timing", GetParam());
    return run_yaml(yaml, overrides, catalogue);
  }
};

}  // namespace retinasc

#define IN_BOTH_TIMINGS(Suite)                                           \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::Values("clocked", "event"), \
                           [](const auto& timing) { return std::string{timing.param}; })

#pragma once

#include <algorithm>
#include <cmath>
#include <iostream>
#include <retinasc/retinasc.hpp>

/// What the testbenches with their own sc_main share.
namespace bench {

/// The timing named on the command line; clocked if there is none.
inline retinasc::Timing timing(int argc, char** argv) {
  return argc > 1 && std::string_view{argv[1]} == "event" ? retinasc::Timing::event : retinasc::Timing::clocked;
}

/// Prints the largest difference as a share of the expected range, and tells whether it is within `allowed`.
inline bool agrees(const char* what, const std::vector<double>& got, const std::vector<double>& expected,
                   double allowed) {
  if (got.size() != expected.size()) {
    std::cout << what << ": " << got.size() << " samples, not " << expected.size() << '\n';
    return false;
  }
  const auto range = std::minmax_element(expected.begin(), expected.end());
  double error = 0;
  for (std::size_t i = 0; i < got.size(); ++i) {
    const double gap = std::abs(got[i] - expected[i]) / (*range.second - *range.first);
    if (gap > error || std::isnan(gap)) error = gap;
  }
  std::cout << what << ": differs by " << error << " of its range; " << allowed << " is allowed\n";
  return error <= allowed;
}

}  // namespace bench

#pragma once

#include "traces.hpp"

// Calcium against the observer's odds, which is what the papers of 2008 and 2010 draw.

namespace papers {

/// The papers judge by eye. We call two traces close if they never differ by this share of calcium's range.
inline constexpr double close_gap = 0.1;

/// The positive root of eq. 21 of 2010, with the values of Table 1.
double calcium_by_eq21(double beta);

/// Overlays `cell.ca` and `cell.odds`, which share an axis where lambda is 1 µM.
Figure::Panel calcium_and_odds(std::string label, const Recording& recording);

/// A panel, and the largest gap as a share of calcium's range, for each run.
struct Comparison {
  std::vector<Figure::Panel> panels;
  Trace gaps;
};
/// Runs `config` with each of `values` for one of its parameters.
Comparison compare(std::string_view config, const std::string& parameter, const Trace& values, std::string_view unit);

/// The claim that the traces are close, with a check of the gaps against those from another solver.
Claim overlap(std::string text, std::string paper, const Comparison& comparison, const Trace& expected_gaps);

}  // namespace papers
